#pragma once

#include <string>
#include <string_view>

#include "testbench/engine/simulation/run_result.h"
#include "testbench/support/os/spool.h"

namespace is31sim::report {

// One object on one line, with its newline. The lines of several runs are simply joined.
// `more_members` is JSON, which becomes the end of the object.
os::spool json_line(const run_result& result, std::string_view more_members = {});

// Quoted and escaped, with U+FFFD for bytes that are not UTF-8.
std::string json_string(std::string_view raw);

}  // namespace is31sim::report
