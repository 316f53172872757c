// What bounds a bus's pull-up resistors, from the I2C specification.
#pragma once

#include "models/i2c/time.h"

namespace is31sim::model {

// From 30 % to 70 % of the supply takes ln(7/3) time constants.
inline constexpr double rise_time_constants = 0.8473;

inline double most_pull_up_ohms(picoseconds rise, double capacitance_farads) {
  return to_seconds(rise) / (rise_time_constants * capacitance_farads);
}

// What an output must sink while it stays below its low level.
inline constexpr double low_level_volts = 0.4;
inline constexpr double fast_mode_sink_ma = 3;
inline constexpr double fast_mode_plus_sink_ma = 20;

inline double least_pull_up_ohms(double volts, double clock_hz) {
  const double sink_ma = clock_hz > 400e3 ? fast_mode_plus_sink_ma : fast_mode_sink_ma;
  return 1000 * (volts - low_level_volts) / sink_ma;
}

}  // namespace is31sim::model
