// never-lit, audible-pwm, no-deghost
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/darkness.h"
#include "testbench/engine/rules/thresholds.h"
#include "testbench/engine/rules/topic.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

// The rules whose findings can be why a chip stays dark.
constexpr std::array<std::string_view, 16> causes_of_darkness{
    "setup-lost",         "bursts-overlap",     "no-ack",
    "page-locked",        "reserved-code",      "write-to-read-only",
    "read-of-write-only", "buffer-overflow",    "unmapped-write",
    "page-after-reset",   "breath-not-enabled", "sync-no-master",
    "update-missing",     "never-enabled",      "led-switched-off",
    "led-not-populated"};

class light_topic final : public chip_topic {
 public:
  light_topic(const model::chip_core& chip, const rule_context& context, finding_log& log)
      : chip_topic(chip, log),
        firmware_(context.firmware),
        whole_program_(context.whole_program),
        ever_inaudible_(model::nominal_pwm_hz(chip.part(), chip.status().pwm_code) >=
                        audible_below_hz) {}

  interests wants() const override {
    return {interests::events | interests::only_if(!lit_, interests::outputs)};
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    const model::chip_status& status = chip_.status();
    if (whole_program_ && !enabled_ && status.enabled) {
      enabled_ = {event.time, log_.current_cause()};
    }
    if (status.pwm_code != event.before.pwm_code) {
      ever_inaudible_ |= model::nominal_pwm_hz(chip_.part(), status.pwm_code) >= audible_below_hz;
    }
    ever_pulled_ |= status.pull_up_code != 0 || status.pull_down_code != 0;
    if (status.scanning) {
      running_pwm_code_ = status.pwm_code;
    }
  }

  void on_output(const model::chip_core& /*chip*/, const model::output_change& change) override {
    if (change.leds_changed && (chip_.first_light() || chip_.is_breathing())) {
      lit_ = {log_.transaction_begin_or(change.first), log_.current_cause()};
      reconsider();
    }
  }

  void conclude(verdict& end) const override {
    if (!chip_.first_light()) {
      if (end.ends_with(enabled_) && !is_explained(end.findings)) {
        end.add("never-lit", this_chip(), *enabled_, never_lit(end.now));
      }
    } else if (end.ends_with(lit_)) {
      conclude_notes(end);
    }
  }

 private:
  bool is_explained(const std::vector<finding>& findings) const {
    return std::any_of(findings.begin(), findings.end(), [&](const finding& found) {
      return found.chip == chip_.setup().index &&
             std::count(causes_of_darkness.begin(), causes_of_darkness.end(), found.broken->name) >
                 0;
    });
  }

  wording never_lit(picoseconds now) const {
    const std::string start = "The program enables the chip, but none of its LEDs ever lights";
    for (int led = 0; led < chip_.part().led_count(); ++led) {
      if (has_brightness(chip_, led)) {
        return {fmt::format("{}. {} has brightness, but {}.", start,
                            model::led_name(chip_.part(), led), why_dark(chip_, led, now)),
                "Put that condition right while the LED has its brightness."};
      }
    }
    return {start + ": the run ends with no brightness in any PWM register.", roomier_cores()};
  }

  // A library that refuses a write tells nobody how long it was, so a whole picture is the measure.
  std::string roomier_cores() const {
    const model::part_info& part = chip_.part();
    const model::register_block pwm =
        whole_span(part, part.registers.block(model::register_kind::pwm));
    const std::size_t burst = pwm.last - pwm.first + 2;
    const std::vector<wire_buffer>& buffers = firmware_.wire_buffers;
    if (buffers.empty() || buffers.front().bytes >= burst) {
      return "";
    }
    std::vector<std::string> whole;
    std::vector<std::string> larger;
    for (const wire_buffer& each : buffers) {
      if (each.bytes > buffers.front().bytes) {
        (each.bytes >= burst ? whole : larger)
            .push_back(fmt::format("{} ({})", each.core, each.bytes));
      }
    }
    const auto clause = [](const char* start, const std::vector<std::string>& cores) {
      return cores.empty() ? "" : start + text::list_of({cores.begin(), cores.end()}, "and") + ".";
    };
    return fmt::format(
        "Check that the sketch draws and flushes, and what its I2C calls return: a library may "
        "refuse a write longer than Wire's buffer, which holds {} bytes on {}. A whole picture "
        "takes {}.{}{} Try another core with --platform, or send shorter bursts.",
        buffers.front().bytes, buffers.front().core, burst, clause(" It fits on ", whole),
        clause(" Longer chunks fit on ", larger));
  }

  void conclude_notes(verdict& end) const {
    const model::part_info& part = chip_.part();
    const bool offers_more = !part.how_to.fastest_pwm.empty();
    if (offers_more && !ever_inaudible_ && pwm_rate_is_shown(chip_)) {
      end.add(
          "audible-pwm", this_chip(), *lit_,
          {fmt::format("LEDs are lit with PWM at {}, where ceramic capacitors on the supply can "
                       "whine audibly.",
                       text::format_hertz(model::nominal_pwm_hz(part, running_pwm_code_))),
           std::string{part.how_to.fastest_pwm}});
    }
    if (!part.how_to.pull_resistors.empty() && !ever_pulled_ && pull_resistors_are_shown(chip_)) {
      end.add("no-deghost", this_chip(), *lit_,
              {"The matrix is lit with no pull resistors, so charge left on its lines can make "
               "dark LEDs glow faintly.",
               std::string{part.how_to.pull_resistors}});
    }
  }

  const firmware_facts& firmware_;
  bool whole_program_;
  std::optional<onset> enabled_;
  std::optional<onset> lit_;
  bool ever_inaudible_;
  bool ever_pulled_ = false;
  int running_pwm_code_ = 0;
};

}  // namespace

topic_ptr watch_light(const model::chip_core& chip, const rule_context& context, finding_log& log) {
  return std::make_unique<light_topic>(chip, context, log);
}

}  // namespace is31sim::rules
