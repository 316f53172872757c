// A keyboard's board as a board file.
#pragma once

#include <string>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::qmk {

std::string board_text(const board_spec& board, const std::string& keyboard_name);

}  // namespace is31sim::qmk
