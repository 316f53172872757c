// The SNLED27351: 12 rows of 16 current sources, with a current for each row, and a sleep mode.
#pragma once

#include "models/chips/common/paged_core.h"

namespace is31sim::model::snled27351 {

class tuned_core final : public paged_core {
 public:
  explicit tuned_core(const chip_setup& setup);

  std::uint8_t peek(int page, std::uint8_t address) const override;
  cell_settings cell(int index) const override;
  std::string why_cell_is_dark(int index, picoseconds time) const override;

 private:
  void on_written(register_access& access, std::uint8_t value) override;
  void on_cleared() override;
  bool wants_sleep() const override;
  void on_woken() override;
  picoseconds settle_timers() override { return settle_detection(); }
  void fire_timers() override;

  void write_function(register_access& access, std::uint8_t value);

  std::uint8_t tests_ = 0;  // the choice of the detection under way
};

}  // namespace is31sim::model::snled27351
