#pragma once

#include <string>

#include "testbench/board/run_result.h"

namespace is31sim::report {

// One object on one line, with its newline. The lines of several runs are simply joined.
std::string json_line(const run_result& result);

}  // namespace is31sim::report
