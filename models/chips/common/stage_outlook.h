// The outlook of a chip whose LEDs are steady or follow its breath engines.
#pragma once

#include <array>
#include <cstdint>

#include "models/chips/common/chip_outlook.h"
#include "models/chips/common/output_stage.h"

namespace is31sim::model {

class stage_outlook final : public chip_outlook {
 public:
  stage_outlook(const part_info& part, const output_stage& stage) : part_(part), stage_(stage) {}

  picoseconds next_step(picoseconds time) const override { return stage_.load().next_step(time); }
  picoseconds period() const override { return stage_.load().cycle(); }
  current_range supply(picoseconds from, picoseconds to) override;
  current_range led(int led, picoseconds from, picoseconds to) override;
  double peak_ma(picoseconds time) const override;
  double charge(picoseconds time) override;
  double charge_error(picoseconds time) override;
  supply_trend trend() override;

 private:
  void find_levels(picoseconds from, picoseconds to);

  const part_info& part_;
  const output_stage& stage_;

  // Each engine's, in the span that was last asked about.
  picoseconds from_ = never, to_ = never;
  std::array<std::uint8_t, max_engines> dimmest_{}, brightest_{};
};

}  // namespace is31sim::model
