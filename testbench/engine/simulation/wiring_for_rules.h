// Tells the rules how a board is wired.
#pragma once

#include "testbench/engine/rules/checker.h"
#include "testbench/engine/simulation/circuit.h"

namespace is31sim {

// As given, or else from the pull-up and the capacitance.
std::optional<picoseconds> rise_time_of(const bus_spec& bus);

// Fills in the context's buses, and the route to each chip.
void describe_wiring(const board_spec& board, const circuit& parts, rules::rule_context& context);

}  // namespace is31sim
