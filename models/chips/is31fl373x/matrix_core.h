// The one core of 12 rows by 16 cells behind every part of the family.
#pragma once

#include <array>

#include "models/chips/common/interrupts.h"
#include "models/chips/common/paged_core.h"
#include "models/chips/is31fl373x/register_map.h"

namespace is31sim::model::is31fl373x {

class matrix_core final : public paged_core {
 public:
  explicit matrix_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override;
  const breath_program& written_program(int engine) const override { return written_.at(engine); }

 private:
  void on_written(register_access& access, std::uint8_t value) override;
  std::uint8_t on_read(register_access& access) override;
  void on_cleared() override;
  cell_settings acting_cell(int index) const override;
  picoseconds settle_timers() override;
  void fire_timers() override;

  void configure(register_access& access, std::uint8_t value);
  void update_breath_timing();
  void start_engines();
  void finish_detection();

  static constexpr std::uint8_t auto_clear_bit = 0x08;
  interrupts interrupts_{auto_clear_bit};
  std::array<breath_program, engine_count> written_;
};

}  // namespace is31sim::model::is31fl373x
