// Internal: the most that each part draws, for the current limit.
#pragma once

#include "is31fl3235a.h"
#include "matrix.h"

namespace is31 {
namespace detail {

struct part_current {
  // One LED's average current at a PWM value of 256, times REXT. With no REXT, times 1 kilohm.
  uint32_t millivolts;
  uint16_t running_ua;  // with every LED off
  bool has_rext;
  bool has_global_current;
};

// The datasheet's highest current, or 9.5 % over the typical where it gives none.

// 46 mA at 20 kilohms, for 1/12.75 of the time.
constexpr part_current current_of(const is31fl3733*) { return {72157, 3000, true, true}; }
constexpr part_current current_of(const is31fl3733b*) { return {72157, 3000, true, true}; }
// 45 mA.
constexpr part_current current_of(const is31fl3737*) { return {70589, 3000, true, true}; }
constexpr part_current current_of(const is31fl3737b*) { return {70589, 3000, true, true}; }
// Four cells of 42 mA.
constexpr part_current current_of(const is32fl3738*) { return {288628, 2170, true, true}; }
// 76.05 V / REXT.
constexpr part_current current_of(const is31fl3235a*) { return {83293, 9000, true, false}; }

}  // namespace detail
}  // namespace is31
