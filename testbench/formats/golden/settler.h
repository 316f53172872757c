// Watches a run and hands on each settled state: one that stands while no update is under way.
#pragma once

#include <exception>
#include <functional>
#include <map>
#include <vector>

#include "testbench/engine/simulation/run_observer.h"
#include "testbench/engine/simulation/run_result.h"
#include "testbench/formats/golden/snapshot.h"

namespace is31sim::report::golden {

class settler : public run_observer {
 public:
  // What `settled` throws is held back until finish(), and it is not called again.
  using listener = std::function<void(const snapshot& before, const snapshot& now)>;
  settler(model::chip_list chips, listener settled);

  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_access(const model::chip_core& chip, const model::register_access& access) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;
  void on_begin(int bus_index, picoseconds begin) override;
  void on_transaction(const model::seen_transaction& transaction) override;

  // Hands on the last state, unless the run was cut short in the middle of an update.
  void finish(const run_result& result);

 private:
  struct chip_progress {
    std::optional<picoseconds> changed;  // since it was last read
    bool restarted = false;
    std::array<std::int64_t, model::max_engines> starts{};
  };

  struct bus_progress {
    std::optional<picoseconds> transaction_begin;
    bool accessed = false;  // by that transaction
  };

  bool update_is_under_way(picoseconds time) const;
  void note_change(const model::chip_core& chip, picoseconds time);
  void settle_before(picoseconds time);
  void settle();

  model::chip_list chips_;
  listener settled_;
  std::exception_ptr failure_;
  snapshot last_;
  snapshot next_;
  std::vector<chip_progress> progress_;
  std::optional<picoseconds> last_change_;

  std::map<int, bus_progress> buses_;  // by index; only those with a chip can hold up a picture
  picoseconds idle_since_{0};
  bool updating_ = false;
};

bool was_cut_short(const run_result& result);

}  // namespace is31sim::report::golden
