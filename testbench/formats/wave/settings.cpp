#include "testbench/formats/wave/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::wave {
namespace {

// The chip's name may itself hold dots.
std::optional<int> led_named(std::string_view name, const model::chip_core& chip) {
  const std::string start = chip.setup().name + ".";
  if (!text::equal_ignoring_case(name.substr(0, start.size()), start)) {
    return std::nullopt;
  }
  const auto range = chip.part().leds.parse(name.substr(start.size()));
  const std::vector<int> leds = range ? range->leds() : std::vector<int>{};
  return leds.size() == 1 ? std::optional{leds.front()} : std::nullopt;
}

std::string led_range(const model::chip_core& chip) {
  const std::string name = text::printable(chip.setup().name);
  return fmt::format("{0}.{1} to {0}.{2}", name, model::led_name(chip.part(), 0),
                     model::led_name(chip.part(), chip.part().led_count() - 1));
}

}  // namespace

signal_groups parse_groups(std::string_view list) {
  const std::vector<std::string_view> names{"bus", "scan", "state", "current"};
  signal_groups groups{false, false, false, false};
  const std::array<bool*, 4> flags{&groups.bus, &groups.scan, &groups.state, &groups.current};
  for (const std::string_view word : text::split(list, ',')) {
    const auto found = std::find(names.begin(), names.end(), text::lower_case(word));
    if (found == names.end()) {
      throw text::input_error(fmt::format("{} is not a group of signals; {}", text::quote(word),
                                          text::did_you_mean(word, names)));
    }
    *flags[found - names.begin()] = true;
  }
  return groups;
}

probe parse_probe(std::string_view name, const model::chip_list& chips) {
  name = text::trim(name);
  std::vector<std::string> ranges;
  for (const model::chip_core* chip : chips) {
    if (const std::optional<int> led = led_named(name, *chip)) {
      return {chip->setup().index, *led};
    }
    ranges.push_back(led_range(*chip));
  }
  throw text::input_error(fmt::format(
      "{} is not an LED of this board, which has {}", text::quote(name),
      ranges.empty() ? "no chip" : text::list_of({ranges.begin(), ranges.end()}, "and")));
}

double estimate_bytes_per_second(const model::chip_list& chips, const settings& wanted) {
  constexpr double stamp_bytes = 12;
  constexpr double real_bytes = 11;
  const double bit_bytes = chips.size() > 2 ? 4 : 3;
  double total = 0;
  for (const model::chip_core* chip : chips) {
    const model::part_info& part = chip->part();
    const int row_pins = __builtin_popcountll(part.pins.of_row.front());
    const int cell_pins = part.leds.columns.count;
    const int starts = chip->timing().stagger.count() == 0 ? 1 : part.columns();
    const double moments = part.columns() + starts + (row_pins > 0 ? 1 : 0);
    double slot_bytes = 0;
    if (wanted.groups.scan) {
      slot_bytes += 2 * bit_bytes * (cell_pins + row_pins);
    }
    if (wanted.groups.current) {
      slot_bytes += (part.columns() + starts) * real_bytes * (chips.size() > 1 ? 2 : 1);
      if (shows_pin_currents(part)) {
        slot_bytes += (part.columns() + cell_pins) * real_bytes;
      }
    }
    if (slot_bytes > 0) {
      slot_bytes += moments * stamp_bytes;
    }
    for (const probe& each : wanted.probes) {
      if (each.chip == chip->setup().index) {
        slot_bytes += 2 * (stamp_bytes + real_bytes) / chip->timing().rows;
      }
    }
    total += slot_bytes / model::to_seconds(chip->timing().slot());
  }
  return total;
}

}  // namespace is31sim::wave
