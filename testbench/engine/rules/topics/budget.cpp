// over-budget
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/dimming.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

class budget_topic final : public topic {
 public:
  budget_topic(const rule_context& context, finding_log& log)
      : chips_(context.chips),
        supply_(*context.supply),
        budget_ma_(*context.budget_ma),
        log_(log),
        onsets_(log),
        dimming_(context.chips) {}

  interests wants() const override {
    return {interests::changes | interests::outputs | interests::transactions};
  }

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override {
    if (supply_.is_breathing() && time > checked_until_ &&
        matters(supply_.ceiling_ma(checked_until_, time))) {
      if (const auto crossed = crossing_until(time)) {
        excess_.add({*crossed, breath_cause_});
        over_ = true;
      }
      note_height(supply_.highest_mean(checked_until_, time));
    }
    checked_until_ = std::max(checked_until_, time);
  }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    checked_until_ = std::max(checked_until_, change.last);
    const meters::board_current highest = matters(supply_.ceiling_in_last_change_ma())
                                              ? supply_.highest_mean_in_last_change()
                                              : meters::board_current{};
    if (!over_ && is_excessive(highest.ma)) {
      const cause origin = excess_.first ? cause{} : log_.current_cause();
      excess_.add({log_.transaction_begin_or(change.first), origin});
      log_.mark("over-budget", change.highest_at);
      over_ = true;
    } else if (!excess_.first && supply_.is_breathing() && log_.in_transaction()) {
      breath_cause_ = onsets_.at(change.first).origin;
    }
    note_height(highest);
    if (!log_.in_transaction()) {
      check_recovery();
    }
  }

  // A dip inside a burst does not make two occurrences of one.
  void on_transaction(const model::seen_transaction& /*transaction*/, bool /*is_probe*/) override {
    check_recovery();
  }

  void conclude(verdict& end) const override {
    excess_record excess = excess_;
    if (const auto crossed = crossing_until(end.now)) {
      excess.add({*crossed, breath_cause_});
    }
    if (!excess.first) {
      return;
    }
    meters::board_current highest = highest_;
    highest.raise_to(supply_.highest_mean(checked_until_, end.now));
    end.add("over-budget", {}, *excess.first, describe(highest), excess.count);
  }

 private:
  struct excess_record {
    std::optional<onset> first;
    std::int64_t count = 0;

    void add(const onset& crossing) {
      if (count++ == 0) {
        first = crossing;
      }
    }
  };

  // The current itself costs more to find than its ceiling.
  bool matters(double ceiling_ma) const { return over_ || ceiling_ma > budget_ma_; }

  // In a late capture, the figure means nothing while a lit chip's drive is only assumed.
  bool is_excessive(double mean_ma) const {
    return mean_ma > budget_ma_ && std::all_of(chips_.begin(), chips_.end(), [](const auto* chip) {
             return drive_is_shown(*chip) || !chip->first_light();
           });
  }

  wording describe(const meters::board_current& highest) const {
    return {
        fmt::format("The board's average current, over one scan, reaches {}{}{}. Its "
                    "budget is {}, and the chips do nothing to limit it.",
                    highest.is_bound ? "at most " : "", text::format_milliamps(highest.ma),
                    highest.is_bound
                        ? ", when the breaths of chips with separate oscillators drift into step"
                        : "",
                    text::format_milliamps(budget_ma_)),
        fix_for(highest.ma)};
  }

  std::string fix_for(double highest_ma) const {
    dimming drive = dimming_;
    if (supply_.is_breathing()) {
      drive.note_excess();
    }
    const double idle_ma = drive.idle_ma();
    if (idle_ma >= budget_ma_) {
      return fmt::format(
          "The chips draw {} with every LED off. Raise the budget, or shut some down.",
          text::format_milliamps(idle_ma));
    }
    // Rounded up, since a smaller cut would not do.
    return fmt::format("Cut the current by at least {:.1f} %: {}.",
                       std::ceil(1000 * (1 - budget_ma_ / highest_ma)) / 10,
                       drive.ways_to((budget_ma_ - idle_ma) / (highest_ma - idle_ma)));
  }

  void note_height(const meters::board_current& mean) {
    if (over_) {
      highest_.raise_to(mean);
      dimming_.note_excess();
    }
  }

  void check_recovery() {
    over_ = over_ && supply_.highest_mean(checked_until_, checked_until_).ma > budget_ma_;
  }

  // When the budget is first passed between the last change and `time`, if it is.
  std::optional<picoseconds> crossing_until(picoseconds time) const {
    if (over_ || !is_excessive(supply_.highest_mean(checked_until_, time).ma)) {
      return std::nullopt;
    }
    picoseconds earliest = checked_until_;
    while (!excess_.first && earliest < time) {
      const picoseconds middle = earliest + (time - earliest) / 2;
      if (supply_.highest_mean(checked_until_, middle).ma > budget_ma_) {
        time = middle;
      } else {
        earliest = middle + picoseconds{1};
      }
    }
    return time;
  }

  const model::chip_list& chips_;
  const meters::supply_meter& supply_;
  double budget_ma_;
  finding_log& log_;
  onset_sampler onsets_;
  dimming dimming_;

  excess_record excess_;
  bool over_ = false;
  meters::board_current highest_;
  picoseconds checked_until_{0};
  cause breath_cause_;  // the latest write that changed the LEDs while some breathe
};

}  // namespace

topic_ptr watch_budget(const rule_context& context, finding_log& log) {
  const bool has_budget = context.budget_ma && context.supply != nullptr;
  return has_budget ? std::make_unique<budget_topic>(context, log) : nullptr;
}

}  // namespace is31sim::rules
