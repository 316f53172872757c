// The parts of the page that are plain markup, and so can be read where scripts are blocked.
#pragma once

#include <string>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report::html {

std::string findings_markup(const run_result& result);  // failed expectations too
std::string figures_markup(const run_result& result);
std::string list_items(const std::vector<std::string>& lines);

// Escaped, and cut short if it is very long.
std::string shown_text(const std::string& raw);

}  // namespace is31sim::report::html
