// A run as one self-contained page.
#pragma once

#include <memory>
#include <string>

#include "models/chips/common/chip_core.h"
#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

// Keeps a bounded history of the run, thinned as it grows.
class html_recorder {
 public:
  explicit html_recorder(const model::chip_list& chips);
  ~html_recorder();

  // For simulation::watch(), before time moves.
  run_observer& observer();
  // For simulation::on_finding(): the first moments of each rule are never thinned away.
  void mark(const rules::rule& broken, picoseconds time);
  // The expectation on `line` has just failed, and what it saw is kept.
  void mark_failure(int line, picoseconds time);

  // After simulation::finish(), while the chips still exist.
  std::string page(const run_result& result) const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::report
