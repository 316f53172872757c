#pragma once

#include <string>
#include <string_view>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

// One object on one line, with its newline. The lines of several runs are simply joined.
std::string json_line(const run_result& result);

// Quoted and escaped, with U+FFFD for bytes that are not UTF-8.
std::string json_string(std::string_view raw);

}  // namespace is31sim::report
