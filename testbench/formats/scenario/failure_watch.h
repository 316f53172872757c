// Tells of each expectation's first failure, while the board is still as the expectation saw it.
#pragma once

#include <functional>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::scenario {

class failure_watch {
 public:
  failure_watch(const simulation& watched, std::function<void(int line)> failed);
  failure_watch(const failure_watch&) = delete;
  failure_watch& operator=(const failure_watch&) = delete;
  ~failure_watch();

  static void tell(const simulation& where, int line);

 private:
  const simulation& watched_;
  std::function<void(int)> failed_;
};

}  // namespace is31sim::scenario
