#include "testbench/formats/board_file/names.h"

#include <fmt/core.h>

#include <charconv>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

bool take_start(std::string_view& rest, std::string_view start) {
  const bool found = text::equal_ignoring_case(rest.substr(0, start.size()), start);
  rest.remove_prefix(found ? start.size() : 0);
  return found;
}

// 0, which no pin has, if there is no number.
int take_pin_number(std::string_view& rest) {
  int number = 0;
  rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr -
                     rest.data());
  return number;
}

// "SW3", "SW7-12", "SW7-SW12", "SW*" or "*".
std::optional<pin_range> parse_pin_range(std::string_view word, std::string_view prefix,
                                         int count) {
  const bool has_prefix = take_start(word, prefix);
  if (word == "*") {
    return pin_range{1, count};
  }
  pin_range range;
  range.first = range.last = take_pin_number(word);
  if (take_start(word, "-") || take_start(word, "–")) {
    take_start(word, prefix);
    range.last = take_pin_number(word);
  }
  if (!has_prefix || !word.empty() || range.first < 1 || range.first > range.last ||
      range.last > count) {
    return std::nullopt;
  }
  return range;
}

}  // namespace

int parse_chip_name(std::string_view name, const board_spec& board) {
  if (const std::optional<int> found = board.find_chip(std::string(name))) {
    return *found;
  }
  if (board.chips.empty()) {
    throw text::input_error(fmt::format(
        "there is no chip {}, nor any other: add one first, as with chip IS31FL3733@0x50 or --chip",
        text::quote(name)));
  }
  std::vector<std::string_view> names;
  names.reserve(board.chips.size());
  for (const chip_spec& chip : board.chips) {
    names.emplace_back(chip.name);
  }
  throw text::input_error(fmt::format("there is no chip {}: the board has {}", text::quote(name),
                                      text::list_of(names, "and")));
}

int read_chip_name(word_reader& words, const board_spec& board) {
  if (words.at_quote()) {
    return parse_chip_name(words.next_quoted(), board);
  }
  std::string_view longest;
  for (const chip_spec& chip : board.chips) {
    if (chip.name.size() > longest.size() && word_reader(words).take(chip.name)) {
      longest = chip.name;
    }
  }
  if (longest.empty()) {
    return parse_chip_name(words.need("a chip's name, such as u1"), board);
  }
  words.take(longest);
  return parse_chip_name(longest, board);
}

std::vector<int> led_range::leds(const model::part_info& part) const {
  std::vector<int> all;
  for (int row = sw.first; row <= sw.last; ++row) {
    for (int column = cs.first; column <= cs.last; ++column) {
      if (const std::optional<int> led = model::led_at(part, row, column)) {
        all.push_back(*led);
      }
    }
  }
  return all;
}

led_range parse_leds(std::string_view pattern, const model::part_info& part) {
  pattern = text::trim(pattern);
  if (!part.is_matrix()) {
    if (const std::optional<pin_range> outputs = parse_pin_range(pattern, "OUT", part.cs_pins)) {
      return {{}, *outputs};
    }
    throw text::input_error(fmt::format("the {} has no LED {}: use OUT1 to OUT{}", part.name,
                                        text::quote(pattern), part.cs_pins));
  }
  const std::vector<std::string_view> halves = text::split(pattern == "*" ? "*.*" : pattern, '.');
  const std::optional<pin_range> sw = parse_pin_range(halves.front(), "SW", part.sw_pins);
  const std::optional<pin_range> cs = parse_pin_range(halves.back(), "CS", part.cs_pins);
  if (halves.size() != 2 || !sw || !cs) {
    throw text::input_error(fmt::format("the {} has no LED {}: use SW1.CS1 to SW{}.CS{}", part.name,
                                        text::quote(pattern), part.sw_pins, part.cs_pins));
  }
  return {*sw, *cs};
}

bool looks_like_leds(std::string_view word) {
  return take_start(word, "SW") || take_start(word, "CS") || take_start(word, "OUT") ||
         take_start(word, "*");
}

const std::vector<std::string_view>& pin_names() {
  static const std::vector<std::string_view> names = {"SDB", "IICRST", "INTB"};
  return names;
}

void require_pin(chip_pin pin, const model::part_info& part) {
  if ((pin == chip_pin::iicrst && !part.has_iicrst) ||
      (pin == chip_pin::intb && !part.is_matrix())) {
    throw text::input_error(fmt::format("the {} has no {} pin: it has {}", part.name,
                                        pin_names()[static_cast<std::size_t>(pin)],
                                        part.is_matrix() ? "SDB and INTB" : "only SDB"));
  }
}

bool read_level(word_reader& words) {
  return words.need_one_of({"0", "1", "low", "high"}, "level") % 2 == 1;
}

const std::vector<std::string_view>& led_fault_names() {
  static const std::vector<std::string_view> names = {"none", "open", "short"};
  return names;
}

}  // namespace is31sim::scenario
