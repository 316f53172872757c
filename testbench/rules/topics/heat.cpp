// over-temperature
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "testbench/rules/chip_queries.h"
#include "testbench/rules/topic.h"

namespace is31sim::rules {
namespace {

constexpr picoseconds time_to_heat = std::chrono::seconds{1};

// Follows a junction through time, and keeps the first stretch that was too hot for too long.
struct heat_record {
  std::optional<onset> hot_since;
  double hottest_mw = 0;  // in that stretch
  bool counted = false;
  std::optional<onset> first_overheated;
  double first_mw = 0;
  std::int64_t count = 0;

  void count_if_long(picoseconds now) {
    if (hot_since && now - hot_since->time >= time_to_heat) {
      count_stretch();
    }
  }

  void count_stretch() {
    if (!counted && count++ == 0) {
      first_overheated = hot_since;
    }
    if (count == 1) {
      first_mw = hottest_mw;
    }
    counted = true;
  }

  void heat(const onset& when, double power_mw) {
    if (!hot_since) {
      hot_since = when;
      hottest_mw = 0;
      counted = false;
    }
    hottest_mw = std::max(hottest_mw, power_mw);
  }

  void cool(picoseconds now) {
    count_if_long(now);
    hot_since.reset();
  }
};

class heat_topic final : public chip_topic {
 public:
  heat_topic(const model::chip_core& chip, finding_log& log) : chip_topic(chip, log), onsets_(log) {
    const model::chip_setup& setup = chip.setup();
    limit_mw_ =
        (model::max_junction_celsius - setup.config.ambient_celsius) / setup.theta_ja() * 1e3;
    take_level(chip.now());
  }

  interests wants() const override {
    return {interests::changes | interests::outputs | interests::events};
  }

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override {
    if (may_overheat_by_breathing_) {
      follow_breathing(record_, time);
      followed_until_ = std::max(followed_until_, time);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (event.has(model::chip_event::breath_finished)) {
      take_level(event.time);
    }
  }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    if (change.highest.power_mw > limit_mw_ || record_.hot_since || chip_.is_breathing()) {
      take_level(change.last);
    } else {
      may_overheat_by_breathing_ = false;
    }
  }

  void conclude(verdict& end) const override {
    heat_record record = record_;
    if (may_overheat_by_breathing_) {
      follow_breathing(record, end.now);
    }
    record.count_if_long(end.now);
    if (end.ends_with(record.hot_since)) {
      record.count_stretch();
    }
    if (record.first_overheated) {
      end.add("over-temperature", this_chip(), *record.first_overheated, describe(record.first_mw),
              record.count);
    }
  }

 private:
  void take_level(picoseconds time) {
    const double power_mw = chip_.supply_at(time).power_mw;
    const bool breathing = chip_.is_breathing();
    const double highest_mw =
        breathing ? chip_.highest_supply(time, model::longest_run).power_mw : power_mw;
    const bool may_overheat = highest_mw > limit_mw_ && drive_is_shown(chip_);
    may_overheat_by_breathing_ = may_overheat && breathing;
    followed_until_ = time;
    if (may_overheat && !record_.hot_since) {
      cause_ = onsets_.at(time).origin;
    }
    if (may_overheat && power_mw > limit_mw_) {
      record_.heat({log_.transaction_begin_or(time), cause_}, power_mw);
    } else {
      record_.cool(time);
    }
  }

  // The engines' levels repeat, so after one whole round of them only the last second can hold
  // anything new.
  void follow_breathing(heat_record& record, picoseconds to) const {
    const picoseconds from = followed_until_;
    const picoseconds round_end =
        model::saturating_add(model::saturating_add(from, joint_period()), 2 * time_to_heat);
    const picoseconds last_second = to - time_to_heat;
    if (round_end >= last_second) {
      step_through(record, from, to);
      return;
    }
    step_through(record, from, round_end);
    const bool never_cools = record.hot_since && record.hot_since->time <= from;
    if (!never_cools) {
      record.cool(round_end);
    }
    step_through(record, last_second, to);
  }

  void step_through(heat_record& record, picoseconds from, picoseconds to) const {
    for (picoseconds time = from; time <= to; time = next_step_after(time)) {
      const double power_mw = chip_.supply_at(time).power_mw;
      if (power_mw > limit_mw_) {
        record.heat({time, cause_}, power_mw);
      } else {
        record.cool(time);
      }
    }
  }

  picoseconds next_step_after(picoseconds time) const {
    picoseconds next = model::never;
    for (int engine = 0; engine < model::engine_count; ++engine) {
      if (chip_.breathing_cells(engine) > 0) {
        next = std::min(next, chip_.breath_at(engine, time).until);
      }
    }
    return next;
  }

  picoseconds joint_period() const {
    std::int64_t ticks = 1;
    for (int engine = 0; engine < model::engine_count; ++engine) {
      if (chip_.breathing_cells(engine) > 0) {
        ticks = std::lcm(ticks, chip_.active_program(engine).cycle_ticks());
      }
    }
    const picoseconds tick = chip_.timing().breath_tick;
    return ticks > model::never / tick ? model::never : tick * ticks;
  }

  wording describe(double power_mw) const {
    const model::chip_setup& setup = chip_.setup();
    return {fmt::format("The chip dissipates {:.0f} mW, which takes its junction to {:.1f} °C at "
                        "{:g} °C ambient and {:g} °C/W. It is rated to {:g} °C.",
                        power_mw, setup.junction_celsius(power_mw), setup.config.ambient_celsius,
                        setup.theta_ja(), model::max_junction_celsius),
            limit_mw_ <= 0 ? "Lower the ambient temperature."
                           : fmt::format("Keep it below {:.0f} mW: lower the current or the PWM "
                                         "values, or bring VCC nearer to the LEDs' Vf.",
                                         limit_mw_)};
  }

  onset_sampler onsets_;
  double limit_mw_ = 0;
  heat_record record_;
  site cause_ = no_site;
  bool may_overheat_by_breathing_ = false;
  picoseconds followed_until_{0};
};

}  // namespace

topic_ptr watch_heat(const model::chip_core& chip, const rule_context& /*context*/,
                     finding_log& log) {
  return std::make_unique<heat_topic>(chip, log);
}

}  // namespace is31sim::rules
