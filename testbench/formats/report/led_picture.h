#pragma once

#include <string>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

inline constexpr int screen_columns = 80;

// The LEDs at the end of the run, with a legend, at the largest size that fits half a screen.
// Empty if there is no chip.
std::string led_picture(const run_result& result, bool colour);

}  // namespace is31sim::report
