// over-temperature
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/chips/common/supply_load.h"
#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/dimming.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

constexpr picoseconds time_to_heat = std::chrono::seconds{1};

// Follows a junction through time, until it has been too hot for too long.
struct junction_history {
  std::optional<onset> hot_since;
  bool overheated = false;  // from hot_since on

  void go_on(picoseconds now, bool is_hot, const onset& if_heating) {
    overheated = overheated || (hot_since && now - hot_since->time >= time_to_heat);
    if (overheated) {
      return;
    }
    if (!is_hot) {
      hot_since.reset();
    } else if (!hot_since) {
      hot_since = if_heating;
    }
  }
};

class heat_topic final : public chip_topic {
 public:
  heat_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log), dimming_({&chip}) {
    const model::chip_setup& setup = chip.setup();
    const double rise_celsius = chip.part().max_junction_celsius - setup.config.ambient_celsius;
    limit_mw_ = 1000 * rise_celsius / setup.theta_ja();
    history_.go_on(chip.now(), is_hot_at(chip.now()), {chip.now()});
  }

  interests wants() const override {
    return {interests::outputs | interests::only_if(breathes_into_heat_, interests::changes)};
  }

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override {
    follow_breathing(history_, time);
    followed_until_ = time;
  }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    const bool stays_cool = change.highest.power_mw <= limit_mw_ &&
                            change.load->breathing.empty() && !history_.hot_since &&
                            !breathes_into_heat_;
    if (!stays_cool) {
      follow_change(change);
    }
  }

  void conclude(verdict& end) const override {
    junction_history history = history_;
    if (breathes_into_heat_) {
      follow_breathing(history, end.now);
    }
    if (history.overheated || end.ends_with(history.hot_since)) {
      end.add("over-temperature", this_chip(), *history.hot_since, describe());
    }
  }

 private:
  void follow_change(const model::output_change& change) {
    const bool breathing = chip_.is_breathing();
    const double highest_mw = breathing ? change.load->mw_at_full_level() : change.highest.power_mw;
    if (highest_mw > limit_mw_) {
      dimming_.note_excess();
    }
    const bool may_be_hot = highest_mw > limit_mw_ && !history_.overheated && drive_is_shown(chip_);
    if (may_be_hot && !history_.hot_since) {
      cause_ = onsets_.at(change.last).origin;
    }
    history_.go_on(change.last, may_be_hot && is_hot_at(change.last),
                   {log_.transaction_begin_or(change.last), cause_});
    if (breathes_into_heat_ != (may_be_hot && breathing)) {
      breathes_into_heat_ = !breathes_into_heat_;
      reconsider();
    }
    followed_until_ = change.last;
  }

  bool is_hot_at(picoseconds time) const { return chip_.supply_at(time).power_mw > limit_mw_; }

  // The engines' levels repeat, so after one whole round of them only the last second can hold
  // anything new.
  void follow_breathing(junction_history& history, picoseconds to) const {
    const picoseconds round_end = model::saturating_add(
        model::saturating_add(followed_until_, joint_period()), 2 * time_to_heat);
    const picoseconds last_second = to - time_to_heat;
    if (round_end >= last_second) {
      step_through(history, followed_until_, to);
      return;
    }
    step_through(history, followed_until_, round_end);
    history.go_on(round_end, false, {});
    step_through(history, last_second, to);
  }

  void step_through(junction_history& history, picoseconds from, picoseconds to) const {
    for (picoseconds time = from; time <= to && !history.overheated; time = step_after(time)) {
      history.go_on(time, is_hot_at(time), {time, cause_});
    }
  }

  picoseconds step_after(picoseconds time) const {
    picoseconds next = chip_.effect_at(time).until;
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      if (chip_.breathing_cells(engine) > 0) {
        next = std::min(next, chip_.breath_at(engine, time).until);
      }
    }
    return next;
  }

  picoseconds joint_period() const {
    if (chip_.part().has(model::feature::frames)) {
      return chip_.effect_period();
    }
    std::int64_t ticks = 1;
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      if (chip_.breathing_cells(engine) > 0) {
        ticks = std::lcm(ticks, chip_.active_program(engine).cycle_ticks());
      }
    }
    const picoseconds tick = chip_.timing().breath_tick;
    return ticks > model::never / tick ? model::never : tick * ticks;
  }

  wording describe() const {
    const model::chip_setup& setup = chip_.setup();
    const double power_mw = chip_.max_power_mw();
    const double idle_mw = dimming_.idle_ma() * setup.vcc_volts();
    return {
        fmt::format("The chip dissipates up to {:.0f} mW, which takes its junction to {:.1f} °C "
                    "at {:g} °C ambient and {:g} °C/W. It is rated to {:g} °C.",
                    power_mw, setup.junction_celsius(power_mw), setup.config.ambient_celsius,
                    setup.theta_ja(), chip_.part().max_junction_celsius),
        limit_mw_ <= idle_mw
            ? "Lower the ambient temperature."
            : fmt::format("Keep it below {:.0f} mW: {}. A VCC nearer to the LEDs' Vf helps too.",
                          std::floor(limit_mw_),
                          dimming_.ways_to((limit_mw_ - idle_mw) / (power_mw - idle_mw)))};
  }

  onset_sampler onsets_;
  dimming dimming_;
  double limit_mw_ = 0;
  junction_history history_;
  cause cause_;
  bool breathes_into_heat_ = false;  // with every engine at full level it would be too hot
  picoseconds followed_until_{0};
};

}  // namespace

topic_ptr watch_heat(const model::chip_core& chip, const rule_context& /*context*/,
                     finding_log& log) {
  return std::make_unique<heat_topic>(chip, log);
}

}  // namespace is31sim::rules
