#include "testbench/formats/board_file/bus_option.h"

#include <fmt/format.h>

#include <array>

#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

// In the order of bus_keys(), where the intervals follow.
enum bus_key : std::size_t {
  clock_key,
  pull_up_key,
  capacitance_key,
  overhead_key,
  first_interval
};

template <typename Bus>
auto intervals_of(Bus& bus) {
  auto& timing = bus.timing;
  return std::array{&timing.low,        &timing.high,        &timing.data_setup, &timing.data_hold,
                    &timing.start_hold, &timing.start_setup, &timing.stop_setup, &timing.bus_free,
                    &bus.rise_time,     &bus.fall_time};
}

picoseconds parse_interval(std::string_view word) {
  const picoseconds interval = text::parse_duration(word);
  if (interval > std::chrono::seconds{1}) {
    throw text::input_error(fmt::format("{} is too long for an interval of the bus: use at most 1s",
                                        text::quote(word)));
  }
  return interval;
}

double within_range(double value, double highest, std::string_view word, std::string_view range) {
  if (value <= 0 || value > highest) {
    throw text::input_error(fmt::format("{} is out of range: use more than 0 and at most {}",
                                        text::quote(word), range));
  }
  return value;
}

}  // namespace

double parse_clock(std::string_view word) {
  const double hertz = text::parse_hertz(word);
  if (hertz < model::slowest_bus_hz || hertz > model::fastest_bus_hz) {
    throw text::input_error(fmt::format(
        "{} is out of range for the bus clock: use {} to {}", text::quote(word),
        text::format_hertz(model::slowest_bus_hz), text::format_hertz(model::fastest_bus_hz)));
  }
  return hertz;
}

int parse_bus_number(std::string_view word) {
  return text::parse_integer(word, 0, highest_bus_number, "a bus number");
}

const std::vector<std::string_view>& bus_keys() {
  static const std::vector<std::string_view> keys = {
      "clock",     "pull_up",    "capacitance", "overhead",   "low",      "high", "data_setup",
      "data_hold", "start_hold", "start_setup", "stop_setup", "bus_free", "rise", "fall"};
  return keys;
}

void set_bus_key(bus_spec& bus, std::string_view key, std::string_view value) {
  switch (const std::size_t index = find_choice(key, bus_keys(), "key")) {
    case clock_key:
      bus.clock_hz = parse_clock(value);
      break;
    case pull_up_key:
      bus.pull_up_ohms = within_range(text::parse_ohms(value), 10e6, value, "10M");
      break;
    case capacitance_key:
      bus.capacitance_farads = within_range(text::parse_farads(value), 1e-6, value, "1uF");
      break;
    case overhead_key:
      bus.overhead = parse_interval(value);
      break;
    default:
      *intervals_of(bus).at(index - first_interval) = parse_interval(value);
  }
}

void set_bus_keys(bus_spec& bus, std::string_view text) {
  const setting_list list = split_settings(text);
  if (!list.head.empty()) {
    throw text::input_error(
        fmt::format("{} is not key=value, as low=1.3us is", text::quote(list.head)));
  }
  for (const setting& each : list.settings) {
    set_bus_key(bus, each.key, each.value);
  }
}

std::string format_bus_keys(const bus_spec& bus) {
  std::string text;
  const auto add = [&text](std::size_t key, const std::string& value) {
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", bus_keys()[key], value);
  };
  if (bus.pull_up_ohms) {
    add(pull_up_key, text::format_exact_ohms(*bus.pull_up_ohms));
  }
  if (bus.capacitance_farads) {
    add(capacitance_key, fmt::format("{:.12g}pF", *bus.capacitance_farads * 1e12));
  }
  if (bus.overhead.count() != 0) {
    add(overhead_key, text::format_exact_duration(bus.overhead));
  }
  std::size_t key = first_interval;
  for (const std::optional<picoseconds>* interval : intervals_of(bus)) {
    if (*interval) {
      add(key, text::format_exact_duration(**interval));
    }
    ++key;
  }
  return text;
}

}  // namespace is31sim::scenario
