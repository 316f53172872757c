// Why an LED gives no light.
#pragma once

#include <string>

#include "models/chips/common/chip_core.h"

namespace is31sim::rules {

// It has a PWM value, buffered or not, or a breath engine.
bool has_brightness(const model::chip_core& chip, int led);

// The first condition that fails at `time`, in the same words for every LED with the same cause:
// "the chip is in software shutdown (SSD is 0)". Empty if the LED gives light.
std::string why_dark(const model::chip_core& chip, int led, picoseconds time);

}  // namespace is31sim::rules
