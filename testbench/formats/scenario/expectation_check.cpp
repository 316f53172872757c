#include "testbench/formats/scenario/expectation_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "testbench/engine/rules/darkness.h"
#include "testbench/formats/scenario/messages.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

using about = expectation::subject;

// A check may run a million times, so its words are made only when they are wanted.
template <typename Describe>
bool verdict(bool holds, std::string* seen, Describe describe) {
  if (seen != nullptr) {
    *seen = describe();
  }
  return holds;
}

std::string describe_transaction(const last_transaction& last, about wanted) {
  constexpr std::size_t most_shown = 32;
  if (!last.happened) {
    return "there was no transaction";
  }
  if (last.nacked) {
    return "the transaction was not acknowledged";
  }
  if (wanted == about::nack) {
    return "the transaction was acknowledged";
  }
  if (last.read.empty()) {
    return "the transaction read nothing";
  }
  const std::size_t shown = std::min(last.read.size(), most_shown);
  return "it read" + format_bytes({last.read.data(), last.read.data() + shown}) +
         (shown < last.read.size() ? fmt::format(" ... ({} bytes)", last.read.size()) : "");
}

bool check_transaction(const expectation_check& check, std::string* seen) {
  const last_transaction& last = check.last;
  const bool holds = check.expected.about == about::nack
                         ? last.nacked
                         : !last.nacked && matches_bytes(check.payload, last.read);
  return verdict(holds, seen, [&] { return describe_transaction(last, check.expected.about); });
}

bool check_finding(const expectation_check& check, std::string* seen) {
  const std::vector<rules::finding> findings = check.simulated.findings(check.ending);
  const bool holds = std::any_of(findings.begin(), findings.end(), [&](const auto& found) {
    return check.expected.finding.covers(found, check.simulated.board());
  });
  return verdict(holds, seen,
                 [&] { return holds ? "it was reported" : "it had not been reported"; });
}

bool check_update(const expectation_check& check, std::string* seen) {
  const std::optional<picoseconds> longest = check.simulated.traffic().longest_update;
  return verdict(longest && check.expected.figure.holds(static_cast<double>(longest->count())),
                 seen, [&] {
                   return longest ? "the longest update took " + text::format_duration(*longest)
                                  : "there was no update";
                 });
}

bool check_pin(const expectation& expected, const model::chip_status& status, std::string* seen) {
  const bool level = expected.pin == chip_pin::intb  ? status.intb
                     : expected.pin == chip_pin::sdb ? status.sdb
                                                     : status.iicrst;
  return verdict(level == expected.level, seen, [&] { return level ? "it was 1" : "it was 0"; });
}

bool check_led(const expectation& expected, const model::chip_core& chip, int led,
               std::string* seen) {
  const double milliamps = chip.led_average_ma(led, chip.now());
  const bool is_shorted = chip.load(led).fault == led_fault::shorted;
  const bool is_lit = milliamps > 0 && !is_shorted;
  const bool holds = expected.about == about::led_current
                         ? expected.figure.holds(milliamps)
                         : is_lit == (expected.about == about::led_on);
  return verdict(holds, seen, [&] {
    const std::string name = model::led_name(chip.part(), led);
    return is_lit ? fmt::format("{} drew {}", name, text::format_milliamps(milliamps))
                  : fmt::format("{} was dark: {}", name, rules::why_dark(chip, led, chip.now()));
  });
}

// At the foot of a breath it is dark, and breathing all the same.
bool check_breathing(const led_result& led, const model::led_load& load, std::string* seen) {
  const bool breathes = led.breathing && load.populated && load.fault == led_fault::none;
  return verdict(breathes, seen,
                 [&] { return led.name + (breathes ? " was breathing" : " was not breathing"); });
}

// Describes the first LED that fails, or else the last.
bool check_leds(const expectation& expected, const model::chip_core& chip, std::string* seen) {
  const std::vector<int> leds = fitted_leds(expected.leds, chip);
  if (expected.about == about::led_breathing) {
    const chip_result described = describe_chip(chip);
    return std::all_of(leds.begin(), leds.end(), [&](int led) {
      return check_breathing(described.leds[led], chip.load(led), seen);
    });
  }
  return std::all_of(leds.begin(), leds.end(),
                     [&](int led) { return check_led(expected, chip, led, seen); });
}

bool check_junction(const expectation& expected, const model::chip_list& chips, std::string* seen) {
  double hottest = std::numeric_limits<double>::lowest();
  for (const model::chip_core* chip : chips) {
    if (expected.chip.value_or(chip->setup().index) == chip->setup().index) {
      hottest = std::max(hottest, chip->setup().junction_celsius(chip->max_power_mw()));
    }
  }
  return verdict(!chips.empty() && expected.figure.holds(hottest), seen, [&] {
    return chips.empty() ? "there was no chip" : fmt::format("it had reached {:.1f} °C", hottest);
  });
}

bool check_supply(const expectation& expected, const supply_current& supply, std::string* seen) {
  const double milliamps = expected.about == about::supply ? supply.final_ma
                           : expected.about == about::mean ? supply.mean_ma
                           : expected.about == about::max  ? supply.max_ma
                                                           : supply.peak_ma;
  return verdict(expected.figure.holds(milliamps), seen,
                 [&] { return "it was " + text::format_milliamps(milliamps); });
}

}  // namespace

std::vector<int> fitted_leds(const led_range& pattern, const model::chip_core& chip) {
  std::vector<int> leds = pattern.leds();
  const auto is_empty = [&](int led) { return !chip.load(led).populated; };
  if (!std::all_of(leds.begin(), leds.end(), is_empty)) {
    leds.erase(std::remove_if(leds.begin(), leds.end(), is_empty), leds.end());
  }
  return leds;
}

bool comparison::holds(double actual) const {
  switch (wanted) {
    case relation::below:
      return actual < value;
    case relation::at_most:
      return actual <= value;
    case relation::above:
      return actual > value;
    case relation::at_least:
      return actual >= value;
    case relation::near:
      break;
  }
  return std::abs(actual - value) <= tolerance;
}

bool comparison::may_hold(double lowest, double highest) const {
  return holds(lowest) || holds(highest) || (lowest <= value && value <= highest && holds(value));
}

bool expectation_check::holds(std::string* seen) const {
  switch (expected.about) {
    case about::read:
    case about::nack:
      return check_transaction(*this, seen);
    case about::finding:
      return check_finding(*this, seen);
    case about::update:
      return check_update(*this, seen);
    case about::junction:
      return check_junction(expected, simulated.chips(), seen);
    default:
      break;
  }
  if (!expected.chip) {
    return check_supply(expected, simulated.supply(), seen);
  }
  const model::chip_core& chip = *simulated.chips().at(*expected.chip);
  switch (expected.about) {
    case about::pin:
      return check_pin(expected, chip.status(), seen);
    case about::led_on:
    case about::led_off:
    case about::led_breathing:
    case about::led_current:
      return check_leds(expected, chip, seen);
    default:
      return check_supply(expected, chip.supply(), seen);
  }
}

}  // namespace is31sim::scenario
