// breath-start-order, and tight-wait for the end of a breath program
#include <fmt/format.h>

#include <array>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

// A driver that acts this soon after INTB falls is taken to have waited for it.
constexpr picoseconds reaction_time = std::chrono::milliseconds{10};

class breath_order_topic final : public chip_topic {
 public:
  breath_order_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override {
    return {interests::events,
            {register_kind::breath_mode, register_kind::breath_timing, register_kind::breath_update,
             register_kind::configuration, register_kind::interrupt_status}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    const register_kind kind = access.target.kind;
    if (access.is_read != (kind == register_kind::interrupt_status)) {
      return;
    }
    check_wait(access.time);
    if (kind == register_kind::interrupt_status) {
      status_polled_ = true;
    } else if (kind == register_kind::breath_timing) {
      timing_after_enable_ |= chip_.status().breath_enabled && access.values[0] != access.before[0];
    } else if (kind == register_kind::breath_update) {
      check_update(access.time);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (clears_registers(event)) {
      updated_before_enable_ = false;
      timing_after_enable_ = false;
      ended_.reset();
      return;
    }
    if (chip_.status().breath_enabled && !event.before.breath_enabled) {
      if (updated_before_enable_ && !enabled_last_) {
        enabled_last_ = onsets_.at(event.time);
      }
      updated_before_enable_ = false;
      timing_after_enable_ = false;
    }
    if (event.has(model::chip_event::breath_started)) {
      status_polled_ = false;
      finished_ = {};
      ended_.reset();
    } else if (event.has(model::chip_event::breath_finished)) {
      note_end(event.time);
    }
  }

  void conclude(verdict& end) const override {
    if (end.ends_with(enabled_last_)) {
      end.add("breath-start-order", this_chip(), *enabled_last_,
              out_of_order(update_register() +
                           " is written first and B_EN is set after it. The engines run, but the "
                           "datasheet warns that their first loop may start at the wrong phase."));
    }
  }

 private:
  struct program_end {
    int engine;
    picoseconds time, typical_time, slow_time;
    bool raised_intb;
  };

  std::string update_register() const { return address_of(chip_, register_kind::breath_update); }

  wording out_of_order(std::string what) const {
    return {std::move(what),
            "Write the timing, clear B_EN, set B_EN, then write " + update_register() + "."};
  }

  void check_update(picoseconds time) {
    if (!chip_.status().breath_enabled) {
      updated_before_enable_ = configuration_is_shown(chip_);
      return;
    }
    enabled_last_.reset();
    if (timing_after_enable_) {
      timing_after_enable_ = false;
      log_.record("breath-start-order", this_chip(), time, [&] {
        return out_of_order("New breath timing and " + update_register() +
                            " are written while B_EN stays set. The model restarts the engines; "
                            "the datasheet clears and sets B_EN first.");
      });
    }
  }

  void note_end(picoseconds time) {
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      const bool finished = chip_.breath_at(engine, time).phase == model::breath_phase::finished;
      const auto ticks = chip_.active_program(engine).total_ticks();
      if (finished && !finished_[engine] && ticks && chip_.breathing_cells(engine) > 0) {
        const auto time_in = [&](timing_corner corner) {
          return time +
                 (timing_in(chip_, corner).breath_tick - chip_.timing().breath_tick) * *ticks;
        };
        ended_ = {engine, time, time_in(timing_corner::typical), time_in(timing_corner::slow),
                  !chip_.status().intb};
      }
      finished_[engine] = finished;
    }
  }

  // The first thing done to the engines after one has ended shows how long the driver waited.
  void check_wait(picoseconds time) {
    if (!ended_) {
      return;
    }
    const program_end end = *ended_;
    ended_.reset();
    const bool watched = status_polled_ || (end.raised_intb && time - end.time < reaction_time);
    if (watched || time < end.typical_time || time >= end.slow_time) {
      return;
    }
    log_.record_unless_probe("tight-wait", this_chip(), time, [&] {
      const std::string shortfall = text::format_duration(end.slow_time - time);
      return wording{
          fmt::format("The driver goes on {} after breath engine {} has ended on a typical chip. A "
                      "slow chip would still be breathing for {}.",
                      text::format_duration(time - end.typical_time), end.engine + 1, shortfall),
          fmt::format("Wait for INTB or poll {}, or wait {} longer.",
                      address_of(chip_, register_kind::interrupt_status), shortfall)};
    });
  }

  onset_sampler onsets_;
  bool updated_before_enable_ = false;
  bool timing_after_enable_ = false;
  std::optional<onset> enabled_last_;  // after the update, and no other has followed

  std::array<bool, model::max_engines> finished_{};
  bool status_polled_ = false;  // since the engines started
  std::optional<program_end> ended_;
};

}  // namespace

topic_ptr watch_breath_order(const model::chip_core& chip, const rule_context& /*context*/,
                             finding_log& log) {
  return chip.part().has(register_kind::breath_update)
             ? std::make_unique<breath_order_topic>(chip, log)
             : nullptr;
}

}  // namespace is31sim::rules
