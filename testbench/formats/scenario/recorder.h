// --record: a run as a scenario that reproduces it.
#pragma once

#include <memory>

#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/simulation.h"
#include "testbench/support/os/output_file.h"

namespace is31sim::scenario {

enum class traffic_source { simulated, capture };

// Writes as the run goes; the caller hands it to simulation::watch() and commits the file.
class recorder : public run_observer {
 public:
  // The board may have no chip. `file` outlives the recorder.
  recorder(os::output_file& file, const board_spec& board, const run_settings& settings,
           traffic_source source = traffic_source::simulated);
  ~recorder() override;

  void on_transfer(int bus_index, const transfer_request& request) override;
  void on_begin(int bus_index, picoseconds begin) override;
  void on_transaction(const model::seen_transaction& transaction) override;
  void on_stimulus(picoseconds time, const stimulus& applied) override;
  void on_end(picoseconds time) override;

  // After the end, if the run was cut short in a state that would break a rule in a whole one.
  void note_cut_short();

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::scenario
