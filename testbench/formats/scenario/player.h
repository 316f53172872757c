// Runs a scenario's steps, and those of --at and --expect, on one simulation.
#pragma once

#include <memory>

#include "testbench/engine/simulation/run_result.h"
#include "testbench/engine/simulation/simulation.h"
#include "testbench/formats/scenario/scenario.h"

namespace is31sim::scenario {

// Make one for any kind of traffic, before time moves. The simulation must not be stepped, or asked
// for a result, once the player is gone.
class player {
 public:
  explicit player(simulation& simulated, const option_steps& options = {});
  ~player();

  // Plays to the last step, once; running on to --for is left to the caller. Lets run_stopped
  // through, and throws text::input_error at a line that passes the longest run.
  void play(const script& scenario);

  // In place of simulation::finish(): checks --expect first, and gives the judged result with every
  // expectation in it, reached or not.
  run_result finish(run_ending ending);

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::scenario
