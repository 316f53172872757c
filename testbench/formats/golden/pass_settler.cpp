// That an update has ended shows only when the next has changed the chips already. So the snapshot
// follows them a transaction behind.
#include <map>
#include <utility>
#include <vector>

#include "testbench/engine/meters/pass_tracker.h"
#include "testbench/formats/golden/board_reader.h"
#include "testbench/formats/golden/settler.h"

namespace is31sim::report::golden {
namespace {

class pass_settler final : public settler {
 public:
  pass_settler(const model::chip_list& chips, listener settled)
      : settler{chips, std::move(settled)}, board_{chips, 2}, passes_{chips} {}

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override {
    if (time > changed_alone_at_) {
      take_changes_alone();
    }
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    passes_.on_access(chip, access);
  }

  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    if (board_.note(chip, event)) {
      note_cause(chip, event.time);
    }
  }

  void on_output(const model::chip_core& chip, const model::output_change& change) override {
    passes_.on_output(change);
    board_.note_change(chip, change.last);
    note_cause(chip, change.first);
  }

  void on_begin(int bus_index, picoseconds begin) override { passes_.on_begin(bus_index, begin); }

  void on_transaction(const model::seen_transaction& transaction) override {
    take_changes_alone();
    const meters::pass_step step = passes_.on_transaction(transaction);
    const model::chip_set changed = std::exchange(changed_by_bus_[transaction.bus_index], 0);
    if (!step.is_in_pass) {
      changed_alone_ = changed;  // such as INTB, by a read
      changed_alone_at_ = transaction.end;
      take_changes_alone();
      return;
    }
    if (step.begins_pass) {
      hold();
      release();
    } else if (step.changes_leds) {
      held_.clear();
    }
    read(changed);
  }

  std::optional<picoseconds> longest_update(const run_result& result) const override {
    return result.traffic.longest_update;
  }

 private:
  void settle_at_end(const run_result& result) override {
    take_changes_alone();
    if (!(was_cut_short(result) && update_may_go_on(result.time))) {
      release();
      hand_on(board_.state());
    }
  }

  void note_cause(const model::chip_core& chip, picoseconds time) {
    const model::chip_set own = model::only_chip(chip.setup().index);
    if (const std::optional<int> bus = passes_.cause_of(time)) {
      changed_by_bus_[*bus] |= own;
    } else {
      changed_alone_ |= own;
      changed_alone_at_ = time;
    }
  }

  // By a pin, a fault or a timer. A chip that is being written waits for the end of that.
  void take_changes_alone() {
    if (changed_alone_ == 0) {
      return;
    }
    model::chip_set chips = std::exchange(changed_alone_, 0);
    for (const auto& [bus, written] : changed_by_bus_) {
      chips &= ~written;
    }
    hold();
    read(chips);
    hold();
    if (!update_may_go_on(changed_alone_at_)) {
      release();
    }
  }

  bool update_may_go_on(picoseconds time) const {
    return passes_.latest().is_update && time - passes_.latest().end < meters::pass_gap;
  }

  void read(model::chip_set chips) {
    board_.read(chips, bookmarks());
    is_unheld_ |= chips != 0;
  }

  void hold() {
    if (std::exchange(is_unheld_, false)) {
      board_.count_starts();
      held_.push_back(board_.state());
    }
  }

  void release() {
    for (const snapshot& state : held_) {
      // Else a dark board's states would depend on the order of its set-up.
      if (is_lit(state) || !differ_only_in_clocks(last(), state)) {
        hand_on(state);
      }
    }
    held_.clear();
  }

  board_reader board_;
  meters::pass_tracker passes_;
  std::map<int, model::chip_set> changed_by_bus_;  // in the transaction under way
  model::chip_set changed_alone_ = 0;
  picoseconds changed_alone_at_{0};
  bool is_unheld_ = false;
  std::vector<snapshot> held_;  // states that stand, unless the update goes on
};

}  // namespace

std::unique_ptr<settler> settle_by_passes(const model::chip_list& chips,
                                          settler::listener settled) {
  return std::make_unique<pass_settler>(chips, std::move(settled));
}

}  // namespace is31sim::report::golden
