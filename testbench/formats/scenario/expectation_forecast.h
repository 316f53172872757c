// How long an expectation is sure to go on failing, so that `within` need not look at every step.
#pragma once

#include <cstdint>

#include "testbench/formats/scenario/expectation_check.h"

namespace is31sim::scenario {

// One for each wait.
class expectation_forecast {
 public:
  explicit expectation_forecast(picoseconds deadline) : deadline_(deadline) {}

  // `check` has just failed, and nothing reaches the board before `quiet_until`. Returns a time
  // before that and before the deadline, up to which it cannot hold; now, if none is known.
  picoseconds fails_until(const expectation_check& check, picoseconds quiet_until);

 private:
  picoseconds deadline_;
  // Where forecasts gain nothing they are made ever more seldom, so that they cost nothing either.
  std::int64_t pause_ = 0;
  std::int64_t looks_to_next_ = 0;
};

}  // namespace is31sim::scenario
