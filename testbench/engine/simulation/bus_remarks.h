// What the summary says of a board's buses, short of a finding.
#pragma once

#include <set>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim {

// Both need the result's buses, and the second its findings.
void remark_on_shared_bus(run_result& result, const std::set<int>& controllers_used);
void remark_on_slow_rises(run_result& result);

}  // namespace is31sim
