// Describes what a user has attached to their buses as a board.
#pragma once

#include <vector>

#include "models/systemc/bus_router.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::detail {

class inventory {
 public:
  // Buses are numbered in the order of these calls. `stand_in` answers for every device that is
  // neither a chip nor a switch. Throws text::input_error.
  void add_bus(const model::bus_router& router, i2c_device& stand_in);

  const board_spec& board() const { return board_; }
  const std::vector<chip_model*>& chips() const { return chips_; }  // as in board()

 private:
  void add_chip(chip_model& module, const bus_place& place);

  board_spec board_;
  std::vector<chip_model*> chips_;
  std::vector<const model::sync_line*> sync_wires_;
};

}  // namespace is31sim::detail
