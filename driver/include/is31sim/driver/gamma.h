#pragma once

#include <stdint.h>

namespace is31 {

// The PWM value that looks `brightness`/255 as bright as the brightest. Only 0 gives 0.
// 0.8 x^2 + 0.2 x^3 follows a gamma of 2.2 to within 1 % of full scale, and needs no table.
constexpr uint8_t gamma_correct(uint8_t brightness) {
  return static_cast<uint8_t>(
      (uint32_t{brightness} * brightness * (4 * 255UL + brightness) + 5 * 255UL * 255 - 1) /
      (5 * 255UL * 255));
}

}  // namespace is31
