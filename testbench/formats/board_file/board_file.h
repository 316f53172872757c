#pragma once

#include <string>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::scenario {

// Reads a board's TOML file. Throws text::input_error, with its file and line.
board_spec read_board_file(const std::string& path);
board_spec read_board(text::line_reader lines);

}  // namespace is31sim::scenario
