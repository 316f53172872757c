// Seeded runs that mix pictures, frequencies, sync roles, breathing, shutdowns and faults.
#pragma once

#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {

board_spec random_board(unsigned seed);

// With `step`, the writer is called so often that it never has a whole frame to use again.
void play_random_traffic(traced_board& board, unsigned seed, picoseconds step = model::never);

}  // namespace is31sim::tests
