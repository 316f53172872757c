// A run as one self-contained page.
#pragma once

#include <memory>
#include <string>

#include "models/chips/common/chip_core.h"
#include "testbench/engine/rules/bookmark.h"
#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

// Keeps a bounded history of the run, thinned as it grows.
class html_recorder {
 public:
  explicit html_recorder(const model::chip_list& chips);
  ~html_recorder();

  // For simulation::watch(), before time moves and after all others that make bookmarks.
  run_observer& observer();
  // For simulation::use_bookmarks(), and for whatever else may later point to a moment.
  rules::bookmark_maker bookmarks();
  // The expectation on `line` has just failed, and what it saw is kept.
  void mark_failure(int line, picoseconds time);
  // The same for a check that fails only some time after what it saw.
  void mark_failure(int line, picoseconds time, rules::bookmark seen);

  // After simulation::finish(), while the chips still exist.
  std::string page(const run_result& result);

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::report
