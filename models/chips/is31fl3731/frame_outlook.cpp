// The outlook of a chip whose frames play, fade or blink.
#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "models/chips/common/chip_outlook.h"
#include "models/chips/is31fl3731/frame_core.h"
#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model::is31fl3731 {

class frame_core::effect_outlook final : public chip_outlook {
 public:
  explicit effect_outlook(const frame_core& core) : core_(core), effects_(core.effects_) {}

  picoseconds next_step(picoseconds time) const override { return effects_.at(time).until; }
  picoseconds period() const override { return effects_.period(); }

  current_range supply(picoseconds from, picoseconds to) override {
    return range_of(from, to, [this](const effect_look& look) { return supply_ma(look); });
  }

  current_range led(int led, picoseconds from, picoseconds to) override {
    const int cell = *cells_of(core_.part(), led).begin();
    return range_of(from, to, [&](const effect_look& look) {
      const cell_settings shown = core_.cell_in(look, cell);
      return core_.stage_.average_ma_with(cell, shown.on ? shown.pwm : 0);
    });
  }

  double peak_ma(picoseconds time) const override {
    return core_.stage_.coming_peak_ma(core_.load_with_effects(), time);
  }

  double charge(picoseconds time) override {
    double sum = 0;
    for (const effects::share& each : effects_.shares(core_.now(), time)) {
      sum += supply_ma(each.look) * to_seconds(each.time);
    }
    return sum;
  }

  // A slot samples the step that it begins in, so a rise or fall may count half a scan early or
  // late.
  double charge_error(picoseconds time) override {
    const double highest_ma = envelope().highest_ma;
    const auto ramps = static_cast<double>(effects_.most_ramps_in(time - core_.now()));
    return core_.stage_.pulse_error(highest_ma) +
           ramps * highest_ma * to_seconds(core_.timing().frame()) / 2;
  }

  supply_trend trend() override {
    const picoseconds end = saturating_add(core_.now(), period());
    const current_range range = envelope();
    if (end >= effects_.finish_time()) {
      return {0, std::numeric_limits<double>::infinity()};
    }
    const double seconds = to_seconds(period());
    return {charge(end) / seconds, (range.highest_ma - range.lowest_ma) / 4 * seconds};
  }

 private:
  template <typename Current>
  current_range range_of(picoseconds from, picoseconds to, Current current_ma) {
    if (from != from_ || to != to_) {
      from_ = from;
      to_ = to;
      looks_ = effects_.extremes(from, to);
    }
    current_range found{std::numeric_limits<double>::infinity(), 0};
    for (const effects::look_range& frame : looks_) {
      found.lowest_ma = std::min(found.lowest_ma, current_ma(frame.dimmest));
      found.highest_ma = std::max(found.highest_ma, current_ma(frame.brightest));
    }
    return found;
  }

  current_range envelope() {
    if (!envelope_) {
      envelope_ = supply(core_.now(), saturating_add(core_.now(), effects_.round()));
    }
    return *envelope_;
  }

  double supply_ma(const effect_look& look) {
    double& known = supply_ma_[look.frame][look.level][look.blink_lit ? 1 : 0];
    if (known == 0) {
      known = core_.stage_showing(look).load().steady.average_ma;
    }
    return known;
  }

  const frame_core& core_;
  const effects& effects_;
  picoseconds from_ = never, to_ = never;  // of looks_
  std::vector<effects::look_range> looks_;
  std::optional<current_range> envelope_;
  std::array<std::array<std::array<double, 2>, effect_look::full + 1>, frame_count> supply_ma_{};
};

std::unique_ptr<chip_outlook> frame_core::outlook() const {
  if (next_step_ == never) {
    return paged_core::outlook();
  }
  return std::make_unique<effect_outlook>(*this);
}

}  // namespace is31sim::model::is31fl3731
