// Text for the person at the terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace is31sim::session {

// Writes to standard output. A reader that has gone away, as `head` does, is no fault; any other
// failure throws text::output_error.
void print(const std::string& text);

// One line on standard error, after "is31sim: ".
void warn(const std::string& text);

// Breaks at spaces, and keeps the line breaks that are there.
std::string wrap(std::string_view text, std::size_t width, std::string_view indent = "");

}  // namespace is31sim::session
