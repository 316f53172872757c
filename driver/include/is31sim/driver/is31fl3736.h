// The IS31FL3736 and 3736B: the matrix core with its even columns bonded out, 12 SW by 8 CS.
#pragma once

#include "matrix.h"

namespace is31 {
namespace detail {

struct part_3736 : part_3733 {
  static constexpr uint8_t cs_count = 8;
  static constexpr uint8_t bonded = 0x55;
  static constexpr uint8_t column(uint8_t cs) { return static_cast<uint8_t>(2 * cs); }
};

struct part_3736b : part_3736 {
  static constexpr bool has_pwm_frequency = true;
};

}  // namespace detail

using is31fl3736 = matrix<detail::part_3736>;
using is31fl3736b = matrix<detail::part_3736b>;

}  // namespace is31
