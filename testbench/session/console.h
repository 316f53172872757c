// Text for the person at the terminal.
#pragma once

#include <string>

namespace is31sim::session {

// Writes to standard output. A reader that has gone away, as `head` does, is no fault; any other
// failure throws text::output_error.
void print(const std::string& text);

// One line on standard error, after "is31sim: ".
void warn(const std::string& text);

}  // namespace is31sim::session
