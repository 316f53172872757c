#pragma once

#include <is31sim/types.h>

namespace is31sim::model {

inline constexpr picoseconds never = picoseconds::max();

// The signed picosecond clock wraps after 106.7 days.
inline constexpr picoseconds longest_run = std::chrono::hours{104 * 24};

constexpr picoseconds saturating_add(picoseconds time, picoseconds span) {
  return span > never - time ? never : time + span;
}

constexpr double to_seconds(picoseconds time) { return static_cast<double>(time.count()) / 1e12; }

}  // namespace is31sim::model
