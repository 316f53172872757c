// `within`: when to look at an expectation, so that no moment in which it holds is missed.
#pragma once

#include <functional>
#include <list>
#include <set>

#include "testbench/formats/scenario/expectation_forecast.h"

namespace is31sim::scenario {

// Runs the simulation until it holds, or its time is up.
void wait_for(const expectation_check& check);

// The waits of --at. Waiting inside an action would hold up the very traffic that is being watched.
// It must watch the simulation.
class background_waits final : public run_observer {
 public:
  explicit background_waits(simulation& simulated) : simulated_(simulated) {}

  // Calls `ended` once it holds, or its time is up.
  void begin(const expectation_check& check, std::function<void(const expectation_check&)> ended);

  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;
  void on_transaction(const model::seen_transaction& transaction) override;

 private:
  struct wait {
    expectation_check check;
    std::function<void(const expectation_check&)> ended;
    picoseconds since;
    picoseconds deadline;
    expectation_forecast forecast{deadline};
    picoseconds fails_until{-1};
  };

  void look_at(picoseconds time);
  void look();
  picoseconds next_look(wait& waiting);

  simulation& simulated_;
  std::list<wait> waits_;
  std::set<picoseconds> looks_;  // that are still to come
};

}  // namespace is31sim::scenario
