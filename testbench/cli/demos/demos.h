// The built-in programs. They run the project's own driver, and between them use every register
// map.
#pragma once

#include <string_view>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/simulation.h"

namespace is31sim::demos {

struct demo {
  std::string_view name;
  std::string_view summary;  // one line
  board_spec board;
  // Drives every chip of the simulation's board, which need not be the one above. Throws
  // text::input_error with no location, before any traffic, if it cannot run on that board.
  void (*run)(simulation&);
};

// The first is the main demo.
const std::vector<demo>& all();

}  // namespace is31sim::demos
