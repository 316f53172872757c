// stale-picture, dark-but-running
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>
#include <vector>

#include "models/chips/common/supply_load.h"
#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// Drivers wait 10 ms after waking a chip, and may then wait for their next frame.
constexpr picoseconds straight_afterwards = std::chrono::milliseconds{30};
constexpr picoseconds pause_within_picture = std::chrono::milliseconds{5};
constexpr picoseconds long_darkness = std::chrono::minutes{1};

class stale_picture_topic final : public chip_topic {
 public:
  stale_picture_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log), drawn_asleep_(chip.part().cell_count()) {}

  interests wants() const override {
    const bool sleeps = chip_.status().state != power_state::running;
    return {interests::events | interests::only_if(!old_.empty(), interests::transactions) |
            interests::only_if(sleeps, interests::every_access)};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.target.kind == register_kind::pwm && !access.is_read) {
      std::fill_n(drawn_asleep_.begin() + access.target.index, access.count, true);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    const bool is_running = chip_.status().state == power_state::running;
    if (is_running != (event.before.state == power_state::running) ||
        event.has(model::chip_event::power_cycle)) {
      old_.clear();
      if (is_running) {
        note_old_picture(event.time);
      }
      drawn_asleep_.assign(drawn_asleep_.size(), false);
      reconsider();
    }
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    if (old_.empty() || transaction.begin > deadline_) {
      old_.clear();
      reconsider();
      return;
    }
    const auto rewritten = std::partition(old_.begin(), old_.end(), [&](const old_cell& cell) {
      return chip_.cell(cell.index).pwm == cell.pwm;
    });
    for (auto cell = rewritten; cell != old_.end(); ++cell) {
      // An animation that carries on moves by small steps.
      if (2 * std::abs(chip_.cell(cell->index).pwm - cell->pwm) > cell->pwm) {
        ++replaced_;
        flashed_ |= cell->shows;
      }
      deadline_ = transaction.end + pause_within_picture;
    }
    old_.erase(rewritten, old_.end());
    note_what_shows();
    if (flashed_ && 2 * replaced_ > old_count_) {
      old_.clear();
      log_.record_since("stale-picture", this_chip(), woken_, [&] {
        return wording{fmt::format(
            "The chip is woken with {} picture in its PWM registers, which is replaced {} later. "
            "Until then it shows, as a flash.",
            had_run_ ? "an old" : "an undefined",
            text::format_duration(transaction.end - woken_.time))};
      });
    }
  }

 private:
  struct old_cell {
    int index;
    int led;
    std::uint8_t pwm;
    bool shows = false;
  };

  void note_old_picture(picoseconds time) {
    for (int index = 0; index < chip_.part().cell_count(); ++index) {
      const std::uint8_t pwm = chip_.cell(index).pwm;
      const bool is_fresh = drawn_asleep_[index] && chip_.buffered_cell(index).pwm == pwm;
      const std::optional<int> led = model::led_of(chip_.part(), index);
      if (pwm > 0 && !is_fresh && led && chip_.load(*led).populated) {
        old_.push_back({index, *led, pwm});
      }
    }
    had_run_ = std::exchange(has_run_, true) || !chip_.setup().from_power_on;
    // Frames that play change by themselves, and undefined ones have a topic of their own.
    if (chip_.part().has(model::feature::frames) && (!had_run_ || chip_.is_breathing())) {
      old_.clear();
    }
    if (!old_.empty()) {
      woken_ = onsets_.at(time);
      deadline_ = time + straight_afterwards;
      old_count_ = old_.size();
      replaced_ = 0;
      flashed_ = false;
      note_what_shows();
    }
  }

  void note_what_shows() {
    for (old_cell& cell : old_) {
      cell.shows = cell.shows || is_driven(chip_, cell.led);
    }
  }

  onset_sampler onsets_;
  std::vector<bool> drawn_asleep_;  // by cell
  bool has_run_ = false;
  bool had_run_ = false;  // before it was last woken

  std::vector<old_cell> old_;  // those not yet rewritten
  onset woken_;
  picoseconds deadline_{0};
  std::size_t old_count_ = 0;
  std::size_t replaced_ = 0;
  bool flashed_ = false;
};

class idle_topic final : public chip_topic {
 public:
  idle_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override {
    return {interests::events | interests::outputs | interests::transactions};
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    look(event.time);
  }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    if (change.leds_changed) {
      const model::supply_level& steady = change.load->steady;
      changed_ = dark_ || steady.average_ma <= steady.quiescent_ma;
    }
  }

  void on_transaction(const model::seen_transaction& transaction, bool /*is_probe*/) override {
    if (std::exchange(changed_, false) || !chip_.history_is_known()) {
      look(transaction.begin);
    }
  }

  void conclude(verdict& end) const override {
    if (dark_ && end.now - dark_->time >= long_darkness) {
      end.add("dark-but-running", this_chip(), *dark_, describe(end.now - dark_->time));
    }
  }

 private:
  // Begins at the LED that was lit last time, which is most often still so.
  bool is_dark() {
    const int count = chip_.part().led_count();
    for (int looked = 0; looked < count; ++looked, last_lit_ = (last_lit_ + 1) % count) {
      if (chip_.led_average_ma(last_lit_, chip_.now()) > 0 ||
          !pwm_is_shown(chip_, model::cells_of(chip_.part(), last_lit_).cells[0])) {
        return false;
      }
    }
    return true;
  }

  void look(picoseconds time) {
    if (chip_.status().state == power_state::running && !chip_.is_breathing() && is_dark() &&
        configuration_is_shown(chip_)) {
      dark_ = dark_ ? dark_ : onsets_.at(time);
    } else if (const auto since = std::exchange(dark_, std::nullopt);
               since && time - since->time >= long_darkness) {
      log_.record_since("dark-but-running", this_chip(), *since,
                        [&] { return describe(time - since->time); });
    }
  }

  wording describe(picoseconds span) const {
    const current_corner corner = chip_.setup().current;
    return {
        fmt::format("The chip runs for {} with every LED dark. It draws {:g} mA all that time, "
                    "where shutdown takes {:g} µA.",
                    text::format_duration(span), chip_.part().running_ma.in(corner),
                    1000 * chip_.part().shutdown_ma.in(corner))};
  }

  onset_sampler onsets_;
  std::optional<onset> dark_;
  bool changed_ = false;  // since the last look, and not just from lit to lit
  int last_lit_ = 0;
};

}  // namespace

topic_ptr watch_stale_pictures(const model::chip_core& chip, const rule_context& /*context*/,
                               finding_log& log) {
  return std::make_unique<stale_picture_topic>(chip, log);
}

topic_ptr watch_idling(const model::chip_core& chip, const rule_context& /*context*/,
                       finding_log& log) {
  const bool shutdown_saves = chip.part().shutdown_ma.typical < chip.part().running_ma.typical / 2;
  return shutdown_saves ? std::make_unique<idle_topic>(chip, log) : nullptr;
}

}  // namespace is31sim::rules
