// From options and sources to files, a summary and an exit status.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "testbench/session/common_options.h"
#include "testbench/session/console.h"
#include "testbench/session/traffic_source.h"

namespace is31sim::session {

namespace exit_status {
inline constexpr int passed = 0;
inline constexpr int failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int unfinished = 3;
}  // namespace exit_status

// Runs each source in each corner, writes the outputs and returns the exit status. Throws
// text::input_error and text::output_error.
int run_sources(const common_options& options, std::vector<traffic_source> sources);

// Returns what `work` does. If that throws, prints why and returns the fitting exit status.
int exit_status_of(const std::function<int()>& work);

}  // namespace is31sim::session
