// Internal: the most that each part draws, for the current limit.
#pragma once

#include "is31fl3235a.h"
#include "is31fl3236.h"
#include "is31fl3731.h"
#include "is31fl3736.h"
#include "is31fl3741.h"
#include "snled27351.h"

namespace is31 {
namespace detail {

struct part_current {
  // One LED's average current at a PWM value of 256, times REXT. With no REXT, times 1 kilohm.
  uint32_t millivolts;
  uint16_t running_ua;  // with every LED off
  bool has_rext;
  bool has_global_current;
  uint8_t rows;  // of the full scan, where it can be shortened; else 0
};

// The datasheet's highest current, or 9.5 % over the typical where it gives none.

// 46 mA at 20 kilohms, for 1/12.75 of the time.
constexpr part_current current_of(const is31fl3733*) { return {72157, 3000, true, true, 0}; }
constexpr part_current current_of(const is31fl3733b*) { return {72157, 3000, true, true, 0}; }
// 45 mA.
constexpr part_current current_of(const is31fl3737*) { return {70589, 3000, true, true, 0}; }
constexpr part_current current_of(const is31fl3737b*) { return {70589, 3000, true, true, 0}; }
constexpr part_current current_of(const is31fl3736*) { return {70589, 2000, true, true, 0}; }
constexpr part_current current_of(const is31fl3736b*) { return {70589, 2000, true, true, 0}; }
// Four cells of 42 mA.
constexpr part_current current_of(const is32fl3738*) { return {288628, 2170, true, true, 0}; }
// 76.05 V / REXT.
constexpr part_current current_of(const is31fl3235a*) { return {83293, 9000, true, false, 0}; }
constexpr part_current current_of(const is31fl3236*) { return {83293, 9000, true, false, 0}; }
constexpr part_current current_of(const is31fl3236a*) { return {83293, 9000, true, false, 0}; }
// 64.7 V / REXT.
constexpr part_current current_of(const is31fl3731*) { return {70862, 2170, true, false, 0}; }
// 383 V / REXT and 8 % more, at a scale of 255/256, for 1/10.125 of the time.
constexpr part_current current_of(const is31fl3741*) { return {40694, 5500, true, true, 9}; }
constexpr part_current current_of(const is31fl3741a*) { return {40694, 5500, true, true, 9}; }
// 0.157 mA for each step of the row current, which stands for the global one, for 1/12 of the time.
constexpr part_current current_of(const snled27351*) { return {3669, 2100, false, true, 12}; }

}  // namespace detail
}  // namespace is31
