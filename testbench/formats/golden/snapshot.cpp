#include "testbench/formats/golden/snapshot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::report::golden {
namespace {

// The smallest step of any LED, one in 1020 with four cells, is ten times what five digits can
// lose.
constexpr int significant_digits = 5;
constexpr double current_tolerance = 1e-4;

}  // namespace

bool led_state::operator==(const led_state& other) const {
  return engines == other.engines && std::abs(milliamps - other.milliamps) <=
                                         current_tolerance * std::max(milliamps, other.milliamps);
}

bool engine_state::operator==(const engine_state& other) const {
  return std::tie(start, phases, first_phase, loops, ends_lit) ==
         std::tie(other.start, other.phases, other.first_phase, other.loops, other.ends_lit);
}

chip_state::chip_state(std::string chip_name, const model::part_info& chip_part, int chip_address)
    : name{std::move(chip_name)},
      part{&chip_part},
      address{chip_address},
      leds(chip_part.led_count()),
      pwm_hz{std::lround(model::nominal_pwm_hz(chip_part, 0))} {}

snapshot power_on_snapshot(const model::chip_list& chips) {
  snapshot board;
  for (const model::chip_core* chip : chips) {
    board.chips.emplace_back(text::printable(chip->setup().name), chip->part(),
                             chip->setup().address);
  }
  return board;
}

std::string name_text(const chip_state& chip) {
  std::string quoted = "\"";
  bool is_plain = true;
  for (std::string_view rest = chip.name; !rest.empty(); rest.remove_prefix(1)) {
    is_plain &= text::blank_length(rest) == 0 && rest.front() != '#' && rest.front() != '"';
    quoted.append(rest.front() == '"' ? 2 : 1, rest.front());
  }
  return is_plain ? chip.name : quoted + '"';
}

std::string to_text(const led_state& led) {
  if (led.milliamps <= 0) {
    return "off";
  }
  std::vector<std::string> engines(model::max_engines);
  for (int engine = 0; engine < model::max_engines; ++engine) {
    engines[engine] = (led.engines >> engine & 1U) != 0 ? std::to_string(engine + 1) : "";
  }
  const int whole_digits = static_cast<int>(std::floor(std::log10(led.milliamps))) + 1;
  return fmt::format("{}{:.{}f}mA", led.engines == 0 ? "" : "breath " + joined(engines, "+") + " ",
                     led.milliamps, std::max(0, significant_digits - whole_digits));
}

std::string to_text(const engine_state& engine) {
  if (engine.start == 0) {
    return "unused";
  }
  std::string words = fmt::format("start {}", engine.start);
  for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
    words += fmt::format(" {} {}", phase_names[phase],
                         text::format_exact_duration(engine.phases[phase]));
  }
  return words + fmt::format(" from {} loops {} ends {}", phase_names.at(engine.first_phase),
                             engine.loops == 0 ? "endless" : std::to_string(engine.loops),
                             engine.ends_lit ? "lit" : "dark");
}

std::string to_text(const chip_state& chip) {
  return fmt::format("{} {} 0x{:02x}", name_text(chip), chip.part->name, chip.address);
}

std::string to_text(picoseconds time) {
  const auto microseconds = std::chrono::floor<std::chrono::microseconds>(time).count();
  return fmt::format("{}.{:06}s", microseconds / 1000000, microseconds % 1000000);
}

std::string frequency_text(const chip_state& chip) { return fmt::format("{}Hz", chip.pwm_hz); }

std::string sync_text(const chip_state& chip) {
  return std::string{sync_names.at(static_cast<std::size_t>(chip.sync))};
}

picoseconds as_stored(picoseconds time) {
  return std::chrono::floor<std::chrono::microseconds>(time);
}

std::optional<difference> first_difference(const snapshot& left, const snapshot& right) {
  std::optional<difference> lesser;
  for (std::size_t index = 0; index < left.chips.size(); ++index) {
    const chip_state& one = left.chips[index];
    const chip_state& other = right.chips[index];
    for (int led = 0; led < one.part->led_count(); ++led) {
      if (one.leds[led] != other.leds[led]) {
        return difference{one.name + " " + model::led_name(*one.part, led), to_text(one.leds[led]),
                          to_text(other.leds[led])};
      }
    }
    for (int engine = 0; engine < one.part->engine_count && !lesser; ++engine) {
      if (one.engines[engine] != other.engines[engine]) {
        const auto user = std::find_if(one.leds.begin(), one.leds.end(), [&](const led_state& led) {
          return (led.engines >> engine & 1U) != 0;
        });
        const std::string led =
            user == one.leds.end()
                ? ""
                : model::led_name(*one.part, static_cast<int>(user - one.leds.begin())) + "'s ";
        lesser = difference{fmt::format("{} {}engine {}", one.name, led, engine + 1),
                            "'" + to_text(one.engines[engine]) + "'",
                            "'" + to_text(other.engines[engine]) + "'"};
      }
    }
    for (std::size_t pin = 0; pin < pin_names.size() && !lesser; ++pin) {
      if (one.pins[pin] != other.pins[pin]) {
        lesser = difference{fmt::format("{} {}", one.name, pin_names[pin]),
                            one.pins[pin] ? "1" : "0", other.pins[pin] ? "1" : "0"};
      }
    }
    if (!lesser && one.sync != other.sync) {
      lesser = difference{one.name + "'s sync role", sync_text(one), sync_text(other)};
    }
    if (!lesser && one.pwm_hz != other.pwm_hz) {
      lesser =
          difference{one.name + "'s PWM frequency", frequency_text(one), frequency_text(other)};
    }
  }
  return lesser;
}

bool differ_only_in_clocks(const snapshot& left, snapshot right) {
  for (std::size_t index = 0; index < left.chips.size(); ++index) {
    right.chips[index].pwm_hz = left.chips[index].pwm_hz;
    right.chips[index].sync = left.chips[index].sync;
  }
  return !first_difference(left, right);
}

bool is_lit(const snapshot& board) {
  return std::any_of(board.chips.begin(), board.chips.end(), [](const chip_state& chip) {
    return std::any_of(chip.leds.begin(), chip.leds.end(),
                       [](const led_state& led) { return led.milliamps > 0; });
  });
}

}  // namespace is31sim::report::golden
