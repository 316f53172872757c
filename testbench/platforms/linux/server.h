// Runs a Linux command with the board behind /dev/i2c-N.
#pragma once

#include "testbench/platforms/linux/process_tree.h"
#include "testbench/session/traffic_source.h"

namespace is31sim::linux_exec {

// Each N that gets a /dev/i2c-N. `chosen` is --bus-number, which throws text::input_error on a
// board with several buses.
std::vector<int> served_buses(const board_spec& board, std::optional<int> chosen);

// Returns when the command has ended. If the run is stopped first, the command is killed.
void serve(const launch& command, simulation& board, session::run_notes& notes);

}  // namespace is31sim::linux_exec
