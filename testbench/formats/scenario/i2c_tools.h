// Commands of i2c-tools, pasted from a shell.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/board_file/words.h"

namespace is31sim::scenario {

struct tool_command {
  std::vector<std::string> transactions;  // as pack_messages gives them
  std::string bus;                        // a number, or an adapter's name
};

// An i2ctransfer, i2cset or i2cget line; no transactions if it is none. Throws text::input_error
// with no location.
tool_command pack_tool_command(word_reader words);

}  // namespace is31sim::scenario
