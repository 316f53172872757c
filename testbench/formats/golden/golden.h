// Goldens: the settled states of a run's LEDs and pins, stored as text and compared with later
// runs.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "models/chips/common/chip_core.h"
#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

inline constexpr picoseconds default_golden_tolerance = std::chrono::milliseconds{50};

// For both classes: give observer() to simulation::watch() before time moves, and call finish()
// with what simulation::finish() returned.

class golden_writer {
 public:
  // `write` is given the file piece by piece, as the run goes. What it throws is held back
  // until finish(), so that nothing unwinds through the kernel.
  golden_writer(const model::chip_list& chips, std::function<void(std::string_view)> write);
  ~golden_writer();

  run_observer& observer();
  void finish(const run_result& result);

 private:
  struct state;
  std::unique_ptr<state> state_;
};

class golden_checker {
 public:
  // Reads the whole file once, so that a missing or bad one throws text::input_error before the
  // run.
  golden_checker(const model::chip_list& chips, const std::string& path, picoseconds tolerance);
  ~golden_checker();

  run_observer& observer();
  // For run_result::expectations.
  expectation_result finish(const run_result& result);

  // With these, a mismatch leaves a bookmark of the state that its message describes.
  void use_bookmarks(rules::bookmark_maker make);
  rules::bookmark mismatch_moment() const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::report
