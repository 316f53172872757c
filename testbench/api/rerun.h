// IS31SIM_OPTIONS, which gives a test's boards the common options, and the commands that set it.
#pragma once

#include <optional>
#include <string>

#include "testbench/session/common_options.h"

namespace is31sim::api {

// Common options, quoted as for a shell. Throws text::input_error.
session::common_options parse_options(const std::string& text);

bool environment_has_options();

// A process's second board writes "run-2.vcd" in place of "run.vcd". Throws text::input_error.
session::common_options options_for_next_board();

int jobs_in_environment();  // 1 unless --jobs is given. Throws text::input_error.

// For a POSIX shell.
std::string rerun_command(const std::string& test_name);

}  // namespace is31sim::api
