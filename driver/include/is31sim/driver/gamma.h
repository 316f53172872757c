#pragma once

#include <stdint.h>

namespace is31 {

// The PWM value that looks `brightness`/255 as bright as the brightest. Only 0 gives 0.
// (3 x^2 + x^3) / 4 follows a gamma of 2.2 to within 2 PWM steps, and needs no table.
constexpr uint8_t gamma_correct(uint8_t brightness) {
  return static_cast<uint8_t>(
      (uint32_t{brightness} * brightness * (3 * 255UL + brightness) + 4 * 255UL * 255 - 1) /
      (4 * 255UL * 255));
}

}  // namespace is31
