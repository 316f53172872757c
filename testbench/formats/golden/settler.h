// Watches a run and hands on each settled state. The two formats differ in when a state settles.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <utility>

#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"
#include "testbench/formats/golden/snapshot.h"

namespace is31sim::report::golden {

class settler : public run_observer {
 public:
  // What `settled` throws is held back until finish(), and it is not called again.
  using listener = std::function<void(const snapshot& before, const snapshot& now)>;
  settler(const model::chip_list& chips, listener settled);

  void use_bookmarks(rules::bookmark_maker make) { make_bookmark_ = std::move(make); }

  // Hands on the last state, unless the run was cut short in the middle of an update.
  void finish(const run_result& result);
  virtual std::optional<picoseconds> longest_update(const run_result& result) const = 0;

 protected:
  virtual void settle_at_end(const run_result& result) = 0;
  void hand_on(const snapshot& state);  // if it is a new one
  const snapshot& last() const { return last_; }
  const rules::bookmark_maker& bookmarks() const { return make_bookmark_; }

 private:
  listener settled_;
  std::exception_ptr failure_;
  snapshot last_;
  rules::bookmark_maker make_bookmark_;
};

// Format 2: at the end of each update, and after each change that comes by itself.
std::unique_ptr<settler> settle_by_passes(const model::chip_list& chips, settler::listener settled);
// Format 1: at each pause in the traffic.
std::unique_ptr<settler> settle_by_pauses(const model::chip_list& chips, settler::listener settled);

bool was_cut_short(const run_result& result);

}  // namespace is31sim::report::golden
