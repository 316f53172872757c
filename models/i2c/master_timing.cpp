#include "models/i2c/master_timing.h"

#include <algorithm>
#include <cmath>

namespace is31sim::model {

master_timing make_master_timing(double clock_hz, const timing_overrides& overrides) {
  constexpr picoseconds least{1};
  const picoseconds clock{std::llround(1e12 / clock_hz)};
  master_timing timing{};
  // With one half of the clock given, the other is what is left of it, if anything is.
  const auto rest = [&](const std::optional<picoseconds>& given, picoseconds usual) {
    return given && *given < clock ? clock - *given : usual;
  };
  const picoseconds usual_low = clock * 55 / 100;
  timing.low = std::max(least, overrides.low.value_or(rest(overrides.high, usual_low)));
  timing.high = std::max(least, overrides.high.value_or(rest(overrides.low, clock - usual_low)));

  const picoseconds hold = overrides.data_setup ? timing.low - *overrides.data_setup
                                                : overrides.data_hold.value_or(timing.low / 2);
  timing.data_hold = std::clamp(hold, picoseconds{0}, timing.low);
  timing.start_hold = std::max(least, overrides.start_hold.value_or(timing.high));
  timing.start_setup = std::max(least, overrides.start_setup.value_or(timing.clock()));
  timing.stop_setup = std::max(least, overrides.stop_setup.value_or(timing.high));

  const picoseconds bus_free =
      std::max(least, overrides.bus_free.value_or(timing.clock() + timing.low));
  timing.lead_in = std::min(timing.low, bus_free);
  timing.lead_out = bus_free - timing.lead_in;
  return timing;
}

}  // namespace is31sim::model
