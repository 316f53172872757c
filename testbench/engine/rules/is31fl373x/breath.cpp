// breath-not-enabled, breath-not-updated, breath-t4-zero
#include <fmt/format.h>

#include <array>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::register_kind;

bool has_off_time(const model::breath_program& program) { return program.phase_ticks[3] > 0; }

wording stale_timing(const model::chip_core& chip, int engine) {
  return {fmt::format("The timing of breath engine {} is written, but {} never follows. Its LEDs "
                      "breathe with the timing that it had before.",
                      engine + 1, address_of(chip, register_kind::breath_update)),
          fmt::format("Write {} after the timing registers.",
                      command_for(chip, register_kind::breath_update))};
}

wording zero_off_time(const model::chip_core& chip, int engine, double pwm_hz) {
  return {
      fmt::format("Breath engine {} drives an LED with T4 = 0 at {}, which the datasheet "
                  "forbids. The model runs it with no off time; a real chip may not.",
                  engine + 1, text::format_hertz(pwm_hz)),
      fmt::format("Give T4 a code of 1 or more ({}) before writing {}.",
                  chip.part().registers.place_of(model::field_kind::off_time, engine).bits_text(),
                  address_of(chip, register_kind::breath_update))};
}

wording breath_never_enabled(const model::chip_core& chip, int led) {
  const model::register_map& registers = chip.part().registers;
  return {fmt::format("{} is given to a breath engine, but B_EN is never set. Every LED goes on "
                      "following its PWM byte.",
                      model::led_name(chip.part(), led)),
          fmt::format("Set B_EN ({}, keeping SSD set), then write {} to {}.",
                      registers.place_of(model::field_kind::breath_enable).bits_text(),
                      model::byte_text(registers.block(register_kind::breath_update).key),
                      address_of(chip, register_kind::breath_update))};
}

class breath_topic final : public chip_topic {
 public:
  breath_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), onsets_(log) {}

  interests wants() const override {
    return {interests::events,
            {register_kind::breath_mode, register_kind::breath_timing, register_kind::breath_update,
             register_kind::on_off}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.is_read) {
      return;
    }
    if (access.target.kind == register_kind::breath_mode) {
      note_mode(access);
    } else if (access.target.kind == register_kind::breath_timing) {
      note_timing(access);
    } else if (access.target.kind == register_kind::breath_update) {
      note_update();
    }
    check_engines(access.time);
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (clears_registers(event)) {
      if (!event.has(model::chip_event::power_cycle)) {
        record_what_lasted(event.time);
      }
      engines_ = {};
      updated_ = false;
    }
    ever_enabled_ |= chip_.status().breath_enabled;
    check_engines(event.time);
  }

  void conclude(verdict& end) const override {
    if (!ever_enabled_ && end.ends_with(first_given_)) {
      end.add("breath-not-enabled", this_chip(), *first_given_,
              breath_never_enabled(chip_, first_given_led_));
    }
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      const engine_state& own = engines_[engine];
      if (end.ends_with(own.runs_stale)) {
        end.add("breath-not-updated", this_chip(), *own.runs_stale, stale_timing(chip_, engine));
      }
      if (!own.off_time_recorded && end.ends_with(own.lacks_off_time)) {
        end.add("breath-t4-zero", this_chip(), *own.lacks_off_time,
                zero_off_time(chip_, engine, own.pwm_hz));
      }
    }
  }

 private:
  struct engine_state {
    bool programmed = false;              // one of its timing registers has been written
    bool off_time_given = false;          // the latest update took a T4 that the run has shown
    std::optional<onset> waiting_timing;  // written, and different from what the engine runs
    std::optional<onset> runs_stale;
    std::optional<onset> lacks_off_time;
    double pwm_hz = 0;  // while it lacks the off time
    bool off_time_recorded = false;
  };

  void note_mode(const model::register_access& access) {
    if (first_given_ || chip_.cell(access.target.index).engine == 0) {
      return;
    }
    if (const auto led = model::led_of(chip_.part(), access.target.index)) {
      first_given_ = {access.time, log_.current_cause()};
      first_given_led_ = *led;
      ever_enabled_ |= !configuration_is_shown(chip_);
    }
  }

  void note_timing(const model::register_access& access) {
    const int engine = access.target.index;
    engine_state& own = engines_[engine];
    own.programmed = true;
    const bool active_is_known = updated_ || chip_.history_is_known();
    if (!active_is_known || chip_.written_program(engine) == chip_.active_program(engine)) {
      own.waiting_timing.reset();
      own.runs_stale.reset();
    } else if (!own.waiting_timing) {
      own.waiting_timing = onsets_.at(access.time);
    }
  }

  void note_update() {
    updated_ = true;
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      engine_state& own = engines_[engine];
      own.off_time_given = off_time_is_shown(chip_, engine);
      own.waiting_timing.reset();
      own.runs_stale.reset();
    }
  }

  void check_engines(picoseconds time) {
    if (!ever_enabled_) {
      return;
    }
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      engine_state& own = engines_[engine];
      if (own.waiting_timing && !own.runs_stale && breathes_with(chip_, engine, time)) {
        own.runs_stale = {time, own.waiting_timing->origin};
      }
      check_off_time(engine, time);
    }
  }

  // An engine that is still to get its timing, or its update, is in the middle of being set up. The
  // first kind breaks the rule only if it lasts, and the second is breath-not-updated's.
  void check_off_time(int engine, picoseconds time) {
    engine_state& own = engines_[engine];
    const bool lacks = own.off_time_given && acting_pwm_mode(chip_).needs_off_time &&
                       !has_off_time(chip_.active_program(engine)) &&
                       !has_off_time(chip_.written_program(engine)) &&
                       breathes_with(chip_, engine, time);
    if (!lacks) {
      record_off_time_if_lasted(engine, time);
      own.lacks_off_time.reset();
      own.off_time_recorded = false;
      return;
    }
    if (!own.lacks_off_time) {
      own.lacks_off_time = onsets_.at(time);
      own.pwm_hz = acting_pwm_mode(chip_).nominal_hz;
    }
    if (own.programmed && !own.waiting_timing) {
      record_off_time(engine);
    }
  }

  void record_off_time_if_lasted(int engine, picoseconds time) {
    if (has_lasted(engines_[engine].lacks_off_time, time)) {
      record_off_time(engine);
    }
  }

  void record_off_time(int engine) {
    engine_state& own = engines_[engine];
    if (!own.off_time_recorded) {
      own.off_time_recorded = true;
      log_.record_since("breath-t4-zero", this_chip(), *own.lacks_off_time,
                        [&] { return zero_off_time(chip_, engine, own.pwm_hz); });
    }
  }

  // After a reset no update can come for the timing that waited.
  void record_what_lasted(picoseconds time) {
    for (int engine = 0; engine < chip_.part().engine_count; ++engine) {
      record_off_time_if_lasted(engine, time);
      if (const auto& stale = engines_[engine].runs_stale; has_lasted(stale, time)) {
        log_.record_since("breath-not-updated", this_chip(), *stale,
                          [&] { return stale_timing(chip_, engine); });
      }
    }
  }

  onset_sampler onsets_;
  std::array<engine_state, model::max_engines> engines_;
  bool updated_ = false;
  bool ever_enabled_ = false;
  std::optional<onset> first_given_;
  int first_given_led_ = 0;
};

}  // namespace

topic_ptr watch_breath(const model::chip_core& chip, const rule_context& /*context*/,
                       finding_log& log) {
  return chip.part().has(register_kind::breath_update) ? std::make_unique<breath_topic>(chip, log)
                                                       : nullptr;
}

}  // namespace is31sim::rules
