// Findings by rule, so that one mistake made on sixteen chips does not fill the screen.
#pragma once

#include <string>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

using finding_group = std::vector<const finding_result*>;  // never empty

// Errors and warnings, or else notes and allowed findings; in the order of each rule's first.
std::vector<finding_group> serious_findings(const run_result& result);
std::vector<finding_group> lesser_findings(const run_result& result);

// How many of the group, from its start, are worth showing in full.
std::size_t worth_showing(const finding_group& group);

// "u2, u3, u4", of the findings from `first` on.
std::string subjects_from(const run_result& result, const finding_group& group, std::size_t first);

}  // namespace is31sim::report
