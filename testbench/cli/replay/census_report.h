// Words a capture's census.
#pragma once

#include <string>
#include <vector>

#include "testbench/cli/replay/address_census.h"

namespace is31sim::replay {

// Lines for a report: each address that is not on the board, and the options that would add the LED
// drivers and switches among them.
std::vector<std::string> describe_census(const std::vector<const address_census*>& buses,
                                         const board_spec& board);

}  // namespace is31sim::replay
