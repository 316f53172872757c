// How the expectations of one step_store have fared.
#pragma once

#include <vector>

#include "testbench/formats/scenario/expectation_check.h"
#include "testbench/formats/scenario/step_store.h"

namespace is31sim::scenario {

class scoreboard {
 public:
  explicit scoreboard(const step_store& steps);

  void judge(std::size_t index, const expectation_check& check);  // one pass, now
  void note_waiting(std::size_t index) { scores_[index].was_reached = true; }

  // Each expectation once, in order.
  void report(run_result& result) const;

 private:
  struct score {
    bool was_reached = false;
    std::int64_t passes = 0;
    std::int64_t failures = 0;
    os::spool::extent seen;  // at the first failure, or else the first pass
    picoseconds time{0};
  };

  std::string describe(const score& fared, picoseconds end) const;

  const step_store& steps_;
  std::vector<score> scores_;
  os::spool sightings_;
};

}  // namespace is31sim::scenario
