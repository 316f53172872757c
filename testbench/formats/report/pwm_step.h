#pragma once

#include "models/chips/common/chip_core.h"

namespace is31sim::report {

// What one step of PWM adds to a cell's average current, at the chip's present global current and
// before the cell's own scale. It lets a report speak of a breathing LED at any level.
double pwm_step_ma(const model::chip_core& chip);

// The same for a typical chip with the datasheet's duty, so alike in every corner.
double nominal_pwm_step_ma(const model::chip_core& chip);

}  // namespace is31sim::report
