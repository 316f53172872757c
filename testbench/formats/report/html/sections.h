// The parts of the page that are plain markup, and so can be read where scripts are blocked.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report::html {

class page_listing;
using failure_moments = std::map<std::pair<int, picoseconds>, rules::bookmark>;  // by line and time

// Failed expectations too. The cards' moments are added to `listing`, the most serious first.
std::string findings_markup(const run_result& result, const failure_moments& failures,
                            page_listing& listing);
std::string figures_markup(const run_result& result);
std::string list_items(const std::vector<std::string>& lines);

// Escaped, and cut short if it is very long.
std::string shown_text(const std::string& raw);

}  // namespace is31sim::report::html
