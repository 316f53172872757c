#include "testbench/platforms/qmk/check/table_rules.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

using mistake_list = std::vector<table_mistake>;

int led_count_of(const keyboard& checked) { return static_cast<int>(checked.leds.size()); }

std::string listed_with_and(const std::vector<std::string>& words) {
  return text::list_of({words.begin(), words.end()}, "and");
}

void check_count(const keyboard& checked, mistake_list& found) {
  const int count = led_count_of(checked);
  const int rows = static_cast<int>(checked.rows.size());
  const std::string figures =
      fmt::format("The table has {}, but the LED count is {}", report::counted(rows, "row"), count);
  const std::string count_fix =
      fmt::format("correct the count: {}_LED_COUNT, or else the length of the layout.",
                  text::upper_case(checked.settings.feature));
  const auto written_from = [&](int row) {
    return std::find_if(checked.rows.begin() + row, checked.rows.end(),
                        [](const table_row& each) { return each.where.line > 0; })
        ->where;
  };
  if (rows > count) {
    found.push_back({"led-table-count", std::nullopt, written_from(count),
                     fmt::format("{}, so the rows from this one on are never lit. The last that is "
                                 "lit belongs to {}.",
                                 figures, checked.name_of(count - 1)),
                     "Take out the row that is too many, or " + count_fix});
  } else if (rows < count) {
    found.push_back(
        {"led-table-count", std::nullopt, checked.rows.back().where,
         fmt::format("{}, so {}{} no row. C fills a missing row with zeros, and after a gap each "
                     "key has the next one's LEDs.",
                     figures, checked.name_of(rows),
                     count - rows == 1 ? " has" : " and all after it have"),
         "Add the row that is missing, or " + count_fix});
  }
  for (int row = 0; row < std::min(rows, count); ++row) {
    if (checked.rows[row].where.line == 0) {
      found.push_back({"led-table-count", std::nullopt, written_from(row),
                       fmt::format("The table has no row for {}, and C fills that with zeros.",
                                   checked.name_of(row)),
                       "Add its row."});
    }
  }
}

void check_range(const keyboard& checked, mistake_list& found) {
  const model::part_info& part = *checked.settings.part;
  const long chips = static_cast<long>(checked.addresses.size());
  for (int led = 0; led < std::min<int>(led_count_of(checked), checked.rows.size()); ++led) {
    const table_row& row = checked.rows[led];
    if (row.chip < 0 || row.chip >= chips) {
      found.push_back(
          {"led-table-range", std::nullopt, row.where,
           fmt::format("The row of {} names chip {}, but the keyboard has {}, counted from 0. The "
                       "driver checks no index, so it writes to memory that is not this key's.",
                       checked.name_of(led), row.chip, report::counted(chips, "chip")),
           fmt::format("Use an index below {}, or define the next chip's address as "
                       "{}_I2C_ADDRESS_{}.",
                       chips, text::upper_case(checked.settings.driver), chips + 1)});
    } else if (!row.bad_led.empty()) {
      found.push_back({"led-table-range", checked.leds[led].half * chips + row.chip, row.where,
                       fmt::format("The row of {} names {}, which is no LED of the {}.",
                                   checked.name_of(led), row.bad_led, part.name),
                       fmt::format("Use the driver's name for one of {} to {}.", part.leds.name(0),
                                   part.leds.name(part.led_count() - 1))});
    }
  }
}

// `other` is `led` itself where two of one row's colours are on one LED.
table_mistake duplicate_of(const keyboard& checked, int led, int other,
                           const std::vector<std::string>& shared) {
  const matrix_led& later = checked.leds[led];
  table_mistake mistake{"led-table-duplicate", checked.chip_of(later), checked.row_of(later)->where,
                        "", ""};
  if (led == other) {
    mistake.what = fmt::format("The row of {} has {} for two colours, so one is never lit.",
                               checked.name_of(led), shared.front());
    return mistake;
  }
  const text::source_location& earlier = checked.row_of(checked.leds[other])->where;
  mistake.what = fmt::format(
      "The row of {} has {}, and so has that of {}, at {}. They are at different places, so one "
      "of them lights the other's LED and never its own.",
      checked.name_of(led), listed_with_and(shared), checked.name_of(other),
      earlier.file == mistake.where.file ? fmt::format("line {}", earlier.line)
                                         : text::to_string(earlier));
  return mistake;
}

void check_duplicates(const keyboard& checked, mistake_list& found) {
  std::map<std::pair<int, int>, int> first_users;  // by chip and LED
  for (int led = 0; led < led_count_of(checked); ++led) {
    const table_row* row = checked.row_of(checked.leds[led]);
    if (row == nullptr) {
      continue;
    }
    // An LED of one colour in an RGB table is named three times.
    const bool has_one_led = std::equal(row->leds.begin() + 1, row->leds.end(), row->leds.begin());
    std::map<int, std::vector<std::string>> shared;  // by the other user
    for (std::size_t colour = 0; colour < (has_one_led ? 1 : row->leds.size()); ++colour) {
      const auto [first, is_new] = first_users.emplace(
          std::pair{checked.chip_of(checked.leds[led]), row->leds[colour]}, led);
      const auto& place = checked.leds[led].point;
      if (!is_new &&
          (first->second == led || !place || place != checked.leds[first->second].point)) {
        shared[first->second].push_back(checked.settings.part->leds.name(row->leds[colour]));
      }
    }
    for (const auto& [other, names] : shared) {
      found.push_back(duplicate_of(checked, led, other, names));
    }
  }
}

// The two pins that an LED lies between; empty for a part with no rows.
std::optional<std::array<int, 2>> pins_of(const model::part_info& part, int led) {
  if (!part.leds.has_rows()) {
    return std::nullopt;
  }
  const int cell = *model::cells_of(part, led).begin();
  const int own = part.pins.of_cell[cell];
  const model::pin_set row = part.pins.of_row[cell / part.columns()];
  // A row that has a pin in each of two matrices uses the one in the cell's own group.
  std::optional<int> common;
  for (const model::pin_group& group : part.pins.groups) {
    for (int pin = group.first; pin < group.first + group.count; ++pin) {
      const bool is_in_own_group = own >= group.first && own < group.first + group.count;
      if ((row >> pin & 1U) != 0 && (!common || is_in_own_group)) {
        common = pin;
      }
    }
  }
  return common ? std::optional{std::array{*common, own}} : std::nullopt;
}

// An RGB LED has one pin in common, and a line for each colour. Empty for a row that has not.
std::optional<std::array<int, 3>> colour_lines(const model::part_info& part, const table_row& row) {
  std::array<std::array<int, 3>, 2> sides{};
  for (std::size_t colour = 0; colour < 3; ++colour) {
    const auto pins = pins_of(part, row.leds[colour]);
    if (!pins) {
      return std::nullopt;
    }
    sides[0][colour] = (*pins)[0];
    sides[1][colour] = (*pins)[1];
  }
  for (const int side : {0, 1}) {
    const std::array<int, 3>& common = sides[side];
    const std::array<int, 3>& lines = sides[1 - side];
    if (common[0] == common[1] && common[1] == common[2] && lines[0] != lines[1] &&
        lines[1] != lines[2] && lines[0] != lines[2]) {
      return lines;
    }
  }
  return std::nullopt;
}

// For each colour, how many of the key's lines have a lower pin.
std::array<int, 3> ranks_of(const std::array<int, 3>& lines) {
  std::array<int, 3> ranks{};
  for (int colour = 0; colour < 3; ++colour) {
    ranks[colour] =
        std::count_if(lines.begin(), lines.end(), [&](int line) { return line < lines[colour]; });
  }
  return ranks;
}

// In a charlieplexed matrix a key's common pin cannot be a line too, so keys that would have three
// lines in a row take three of four.
bool share_lines(const std::array<int, 3>& one, const std::array<int, 3>& other) {
  std::set<int> all(one.begin(), one.end());
  all.insert(other.begin(), other.end());
  return all.size() == 3 || (all.size() == 4 && *all.rbegin() - *all.begin() == 3);
}

// The colour that each of a key's lines should have, if most keys on those lines disagree with it.
std::optional<std::array<int, 3>> better_order(const std::array<int, 3>& lines,
                                               const std::map<int, std::array<int, 3>>& keys) {
  std::map<std::array<int, 3>, int> votes;  // by ranks
  int voters = 0;
  for (const auto& [led, other] : keys) {
    if (share_lines(lines, other)) {
      ++votes[ranks_of(other)];
      ++voters;
    }
  }
  const std::array<int, 3> own = ranks_of(lines);
  for (const auto& [usual, count] : votes) {
    if (2 * count > voters && usual != own) {
      std::array<int, 3> order{};
      for (int colour = 0; colour < 3; ++colour) {
        order[colour] = std::find(usual.begin(), usual.end(), own[colour]) - usual.begin();
      }
      return order;
    }
  }
  return std::nullopt;
}

table_mistake swap_of(const keyboard& checked, int led, const std::array<int, 3>& order) {
  const model::part_info& part = *checked.settings.part;
  const table_row& row = *checked.row_of(checked.leds[led]);
  const std::array<int, 3> lines = colour_lines(part, row).value_or(std::array<int, 3>{});
  std::vector<std::string> written, usual, corrected(3);
  for (int colour = 0; colour < 3; ++colour) {
    corrected[order[colour]] = part.leds.name(row.leds[colour]);
    if (order[colour] != colour) {
      written.push_back(
          fmt::format("{} on {}", colour_names[colour], part.pins.name(lines[colour])));
      usual.emplace_back(colour_names[order[colour]]);
    }
  }
  return {"led-table-colour", checked.chip_of(checked.leds[led]), row.where,
          fmt::format("The row of {} has {}, but most keys use those lines for {}. Unless it is "
                      "wired differently, it shows the wrong colours.",
                      checked.name_of(led), listed_with_and(written), listed_with_and(usual)),
          fmt::format("Put its LEDs in the order {}.", report::joined(corrected, ", "))};
}

}  // namespace

std::map<int, std::array<int, 3>> swapped_colours(const keyboard& checked) {
  std::map<int, std::map<int, std::array<int, 3>>> lines_by_chip;  // and then by LED
  for (int led = 0; checked.settings.has_colours() && led < led_count_of(checked); ++led) {
    const table_row* row = checked.row_of(checked.leds[led]);
    if (const auto lines = row ? colour_lines(*checked.settings.part, *row) : std::nullopt) {
      lines_by_chip[checked.chip_of(checked.leds[led])][led] = *lines;
    }
  }
  std::map<int, std::array<int, 3>> orders;
  for (const auto& [chip, keys] : lines_by_chip) {
    for (const auto& [led, lines] : keys) {
      if (const auto order = better_order(lines, keys)) {
        orders[led] = *order;
      }
    }
  }
  return orders;
}

std::vector<table_mistake> mistakes_in_table(const keyboard& checked) {
  mistake_list found;
  check_count(checked, found);
  check_range(checked, found);
  check_duplicates(checked, found);
  for (const auto& [led, order] : swapped_colours(checked)) {
    found.push_back(swap_of(checked, led, order));
  }
  return found;
}

}  // namespace is31sim::qmk
