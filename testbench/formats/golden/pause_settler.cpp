// Format 1 took an update to be a run of transactions that changes an LED and has no pause in it.
#include <algorithm>
#include <map>

#include "testbench/formats/golden/board_reader.h"
#include "testbench/formats/golden/settler.h"

namespace is31sim::report::golden {
namespace {

constexpr picoseconds shortest_pause = std::chrono::milliseconds{1};

class pause_settler final : public settler {
 public:
  pause_settler(const model::chip_list& chips, listener settled)
      : settler{chips, std::move(settled)}, board_{chips, 1} {
    for (const model::chip_core* chip : chips) {
      buses_[chip->setup().bus_index] = {};
    }
  }

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override {
    settle_before(time);
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) override {
    buses_[chip.setup().bus_index].last_byte = access.time + access.period * (access.count - 1);
  }

  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    if (board_.note(chip, event)) {
      last_change_ = event.time;
    }
  }

  void on_output(const model::chip_core& chip, const model::output_change& change) override {
    board_.note_change(chip, change.last);
    last_change_ = change.last;
    const bus_progress& bus = buses_[chip.setup().bus_index];
    if (bus.last_byte && change.leds_changed) {
      updating_ = true;
      if (change.first <= *bus.last_byte) {
        extend_run(bus.transaction_begin.value_or(change.first), change.last, true);
      }
    }
  }

  void on_begin(int bus_index, picoseconds begin) override {
    if (const auto bus = buses_.find(bus_index); bus != buses_.end()) {
      bus->second.transaction_begin = begin;
      settle_before(begin);
    }
  }

  void on_transaction(const model::seen_transaction& transaction) override {
    if (transaction.chips() != 0) {
      idle_since_ = std::max(idle_since_, transaction.end);
      extend_run(transaction.begin, transaction.end, false);
    }
    if (const auto bus = buses_.find(transaction.bus_index); bus != buses_.end()) {
      bus->second = {};
    }
  }

  std::optional<picoseconds> longest_update(const run_result& /*result*/) const override {
    return longest_;
  }

 private:
  struct bus_progress {
    std::optional<picoseconds> transaction_begin;
    std::optional<picoseconds> last_byte;  // that the transaction has moved
  };

  struct run_of_transactions {
    picoseconds begin{0};
    picoseconds end{0};
    bool is_update = false;
  };

  void settle_at_end(const run_result& result) override {
    if (last_change_ && !(was_cut_short(result) && update_is_under_way(result.time))) {
      settle();
    }
  }

  void extend_run(picoseconds begin, picoseconds end, bool changes_leds) {
    if (!run_ || begin - run_->end >= shortest_pause) {
      run_ = {begin, end};
    }
    run_ = {std::min(run_->begin, begin), std::max(run_->end, end),
            run_->is_update || changes_leds};
    if (run_->is_update) {
      longest_ = std::max(longest_.value_or(picoseconds{0}), run_->end - run_->begin);
    }
  }

  bool update_is_under_way(picoseconds time) const {
    return updating_ && std::any_of(buses_.begin(), buses_.end(), [&](const auto& each) {
             const bus_progress& bus = each.second;
             return bus.last_byte ||
                    bus.transaction_begin.value_or(time) - idle_since_ < shortest_pause;
           });
  }

  void settle_before(picoseconds time) {
    if (last_change_ && time > *last_change_ && !update_is_under_way(time)) {
      settle();
    }
  }

  void settle() {
    last_change_.reset();
    updating_ = false;
    board_.read(~model::chip_set{0}, bookmarks());
    board_.count_starts();
    hand_on(board_.state());
  }

  board_reader board_;
  std::optional<picoseconds> last_change_;
  std::map<int, bus_progress> buses_;  // by index; only those with a chip can hold up a picture
  picoseconds idle_since_{0};
  bool updating_ = false;
  std::optional<run_of_transactions> run_;
  std::optional<picoseconds> longest_;
};

}  // namespace

std::unique_ptr<settler> settle_by_pauses(const model::chip_list& chips,
                                          settler::listener settled) {
  return std::make_unique<pause_settler>(chips, std::move(settled));
}

}  // namespace is31sim::report::golden
