// --set: one key of a board that is already described.
#pragma once

#include <string_view>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::scenario {

// "u1.rext=27k", "*.vcc=3.3V", "bus.pull_up=2.2k", "bus2.clock=1MHz" or "budget=500mA". Chips and
// devices keep their order. Throws text::input_error with no location.
void set_board_key(board_spec& board, std::string_view text);

}  // namespace is31sim::scenario
