// Commands of i2c-tools, pasted from a shell.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/board_file/words.h"

namespace is31sim::scenario {

// The transactions that an i2ctransfer, i2cset or i2cget line makes, as pack_messages gives them;
// none if it is no such line. Throws text::input_error with no location.
std::vector<std::string> pack_tool_command(word_reader words);

}  // namespace is31sim::scenario
