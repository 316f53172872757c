// The datasheets' I2C time limits.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/i2c/transaction.h"

namespace is31sim::rules {

// How long the lines take to change, where the board says.
struct edge_times {
  std::optional<picoseconds> rise, fall;
};

struct bus_limits {
  double max_hz = 0;
  std::optional<picoseconds> shortest_high = {};  // where fast mode's tHIGH is not the LED drivers'
};

struct broken_limit {
  int index = 0;            // which limit: the same in both modes
  std::string_view symbol;  // "tLOW"
  std::string_view meaning;
  std::string_view fix;
  std::string_view mode;  // whose figure `allowed` is: "fast mode"
  bool is_maximum = false;
  picoseconds measured{0};
  picoseconds allowed{0};
  bool other_mode_allows_it = false;  // but the transaction misses that mode elsewhere
};

// In both of these a limit is broken only by more than the measurement's uncertainty.
bool is_too_fast(const model::measured_timing& timing, double limit_hz);

// For a rise time that only standard mode allows, on a bus where it has broken no limit.
std::optional<std::string> remark_on_slow_rise(std::optional<picoseconds> rise);

// Empty if the transaction meets, whole, a mode that the part has. Otherwise the limits of the
// mode that it comes nearest to. The clock itself is is_too_fast()'s to judge. At up to 100 kHz
// the lines may rise as slowly as standard mode allows.
std::vector<broken_limit> broken_limits(const bus_limits& part,
                                        const model::measured_timing& timing,
                                        const edge_times& edges);

}  // namespace is31sim::rules
