// What stands behind is31sim::board: its description, and from first use its run.
#pragma once

#include <is31sim/board.h>

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "testbench/session/batch.h"
#include "testbench/session/simulated_bus.h"

namespace is31sim::detail {

struct board_state {
  explicit board_state(board_spec described);
  ~board_state();

  static board_state& of(board& owner) { return *owner.state_; }

  // For a call that describes the board; throws std::logic_error once it has started.
  board_spec& description(const char* call);
  chip_handle& add(chip_spec chip);

  session::run& started_run();
  simulation& started() { return started_run().board(); }
  const model::chip_core& core(int chip) { return *started().chips()[chip]; }

  simulated_bus& driver_bus(std::optional<int> number);

  // Writes what IS31SIM_OPTIONS asks for.
  void finish();

  session::common_options options;
  session::traffic_source source;
  session::run_order order;
  bool obeys_environment = true;
  std::deque<chip_handle> chips;
  std::map<std::optional<int>, simulated_bus> driver_buses;
  std::size_t buffer_size = simulated_bus::default_buffer_size;

  std::optional<session::batch> batch;  // only with IS31SIM_OPTIONS
  std::unique_ptr<session::run> run;
};

// These throw text::input_error.
picoseconds not_negative(picoseconds span);
int checked_address(int address);

}  // namespace is31sim::detail
