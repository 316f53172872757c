// The IS31FL3741: 9 rows of 39 current sinks, each with a PWM byte and a scaling byte.
#pragma once

#include "models/chips/common/interrupts.h"
#include "models/chips/common/paged_core.h"

namespace is31sim::model::is31fl3741 {

class scaled_core final : public paged_core {
 public:
  explicit scaled_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override;
  std::string why_cell_is_dark(int index, picoseconds time) const override;

 private:
  void on_written(register_access& access, std::uint8_t value) override;
  std::uint8_t on_read(register_access& access) override;
  void on_cleared() override;
  picoseconds settle_timers() override;
  void fire_timers() override;

  void configure(register_access& access, std::uint8_t value);
  void set_frequency(register_access& access, std::uint8_t value);
  void set_pulls(std::uint8_t value);
  void finish_detection();

  static constexpr std::uint8_t auto_clear_bit = 0x10;
  interrupts interrupts_{auto_clear_bit};
  bool tests_shorts_ = false;  // else opens
};

}  // namespace is31sim::model::is31fl3741
