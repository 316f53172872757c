// What a keyboard draws in white, and how bright it may be.
#pragma once

#include <optional>

#include "testbench/platforms/qmk/check/keyboard.h"

namespace is31sim::qmk {

struct white_supply {
  double full_ma = 0;
  double at_max_brightness_ma = 0;
  double budget_ma = 0;                    // the board's, or else a USB 2.0 port's
  std::optional<int> safe_max_brightness;  // empty if not even 0 fits
};

// By running the driver, in a process of its own. Throws text::input_error if the driver crashes
// or never returns.
white_supply measure_white(const keyboard& lit, const board_spec& board, current_corner current);

}  // namespace is31sim::qmk
