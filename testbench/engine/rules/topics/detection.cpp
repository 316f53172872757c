// detect-not-started, detect-read-early, detect-wrong-gcc, and tight-wait for a detection
#include <fmt/format.h>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using stage = model::detection_status::stage;

// The flags that show that a detection has ended.
unsigned detection_flags(const model::part_info& part) {
  return part.has(model::register_kind::interrupt_status)
             ? part.registers.place_of(model::field_kind::detection_flags).bits
             : 0;
}

// The bits that choose between tests, where changing them starts none.
unsigned choice_bits(const model::part_info& part) {
  for (const model::register_field& field : part.registers.fields) {
    if (field.kind == model::field_kind::detection_choice) {
      return field.place.bits;
    }
  }
  return 0;
}

class detection_topic final : public chip_topic {
 public:
  detection_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log),
        test_(chip.part().detection),
        flags_(detection_flags(chip.part())),
        configuration_was_shown_(configuration_is_shown(chip)) {}

  interests wants() const override {
    using kind = model::register_kind;
    return {interests::events, {kind::configuration, kind::open_result, kind::short_result}};
  }

  void on_access(const model::chip_core& /*chip*/, const model::register_access& access) override {
    if (access.target.kind != model::register_kind::configuration) {
      if (access.is_read && checked_transaction_ != log_.transaction_number()) {
        checked_transaction_ = log_.transaction_number();
        check_results_read(access);
      }
    } else if (!access.is_read) {
      edge_is_certain_if_any_ = configuration_was_shown_;
      const unsigned changed = access.values[0] ^ access.before[0];
      const unsigned choice = choice_bits(chip_.part());
      const bool chooses_again = (access.before[0] & choice) != 0 && (changed & choice) != 0;
      rewritten_ |=
          configuration_was_shown_ && chip_.status().detect_bit && (changed == 0 || chooses_again);
      configuration_was_shown_ = true;
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (clears_registers(event)) {
      lost_to_power_cycle_ =
          event.has(model::chip_event::power_cycle) &&
          (lost_to_power_cycle_ || event.before.detection.progress != stage::never_run);
      configuration_was_shown_ = true;
      rewritten_ = false;
    } else if (event.has(model::chip_event::detection_started)) {
      edge_is_certain_ = edge_is_certain_if_any_;
      gcc_was_shown_ = global_current_is_shown(chip_);
      rewritten_ = false;
      lost_to_power_cycle_ = false;
      end_was_signalled_ = false;
    }
    end_was_signalled_ |=
        (chip_.status().interrupt_flags & ~event.before.interrupt_flags & flags_) != 0;
  }

 private:
  void check_results_read(const model::register_access& access) {
    const model::detection_status& detection = chip_.status().detection;
    const auto record = [&](std::string_view rule_name, const finding_log::describer& describe) {
      log_.record_unless_probe(rule_name, this_chip(), access.time, describe);
    };
    if (rewritten_) {
      record("detect-not-started", [&] { return no_edge(); });
    } else if (detection.progress == stage::never_run) {
      if (chip_.history_is_known() && !lost_to_power_cycle_) {
        record("detect-not-started", [&] { return never_started(); });
      }
    } else if (!edge_is_certain_) {
      return;
    } else if (detection.progress != stage::finished) {
      record("detect-read-early", [&] { return early(detection, access.time); });
    } else {
      if (gcc_was_shown_ && detection.gcc != test_.gcc) {
        record("detect-wrong-gcc", [&] { return wrong_gcc(detection); });
      }
      if (is_tight(access.time - detection.began) && !end_was_signalled_) {
        record("tight-wait", [&] { return tight(access.time - detection.began); });
      }
    }
  }

  picoseconds length_in(timing_corner corner) const {
    return test_.frames * timing_in(chip_, corner).frame();
  }

  bool is_tight(picoseconds waited) const {
    return waited >= length_in(timing_corner::typical) && waited < length_in(timing_corner::slow);
  }

  std::string frames() const {
    if (test_.frames > 2) {
      return fmt::format("{} frames", test_.frames);
    }
    return test_.frames == 1 ? "one frame" : "two frames";
  }

  wording never_started() const {
    return {
        "Open or short bits are read, but no detection has run. They read 0 whatever state "
        "the LEDs are in.",
        fmt::format("{}, and wait {} before reading.", chip_.part().how_to.detection, frames())};
  }

  wording no_edge() const {
    return {fmt::format("Open or short bits are read after the configuration was rewritten with {} "
                        "still set. Only a change from 0 starts a detection, so the bits are the "
                        "previous one's.",
                        test_.trigger),
            fmt::format("Clear {} before setting it again.", test_.trigger)};
  }

  wording early(const model::detection_status& detection, picoseconds time) const {
    if (!chip_.status().scanning) {
      return {
          "Open or short bits are read while the detection still waits for the scan, which is "
          "not running. The bits are not its results.",
          fmt::format("Take the chip out of shutdown{}, then wait {}.",
                      chip_.part().has(model::feature::sync_pin)
                          ? " (a SYNC slave needs its master too)"
                          : "",
                      frames())};
    }
    return {fmt::format("Open or short bits are read {} after {} was set, but a detection takes "
                        "{}, {}. The bits are not its results yet.",
                        text::format_duration(time - detection.requested), test_.trigger, frames(),
                        text::format_duration(test_.frames * chip_.timing().frame())),
            wait_for_slow_chip()};
  }

  wording wrong_gcc(const model::detection_status& detection) const {
    return {fmt::format("Results are read from a detection that started with GCC at {:02X}h. The "
                        "datasheet vouches for them only at {:02X}h.",
                        detection.gcc, test_.gcc),
            fmt::format("Write {:02X}h to GCC before setting {}, and restore it once the "
                        "detection has finished.",
                        test_.gcc, test_.trigger)};
  }

  wording tight(picoseconds waited) const {
    return {fmt::format("Open or short bits are read {} after the detection began. A typical chip "
                        "has finished after {}, but a slow one has not.",
                        text::format_duration(waited),
                        text::format_duration(length_in(timing_corner::typical))),
            wait_for_slow_chip()};
  }

  std::string wait_for_slow_chip() const {
    return fmt::format("Wait at least {} after setting {}, which is what a slow chip needs.",
                       text::format_duration(length_in(timing_corner::slow)), test_.trigger);
  }

  const model::detection_info& test_;
  unsigned flags_;

  // A late capture's first configuration write may not be an edge of OSD at all.
  bool configuration_was_shown_;
  bool edge_is_certain_if_any_ = false;
  bool edge_is_certain_ = false;
  bool gcc_was_shown_ = false;

  bool rewritten_ = false;  // unchanged with OSD at 1, since the last edge
  bool lost_to_power_cycle_ = false;
  bool end_was_signalled_ = false;  // through the flags or INTB, so the wait need not be blind
  std::int64_t checked_transaction_ = 0;
};

}  // namespace

topic_ptr watch_detection(const model::chip_core& chip, const rule_context& /*context*/,
                          finding_log& log) {
  return chip.part().detection.frames > 0 ? std::make_unique<detection_topic>(chip, log) : nullptr;
}

}  // namespace is31sim::rules
