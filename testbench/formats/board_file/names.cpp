#include "testbench/formats/board_file/names.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

bool has_pin(const model::part_info& part, chip_pin pin) {
  return pin == chip_pin::sdb ||
         part.has(pin == chip_pin::intb ? model::feature::intb_pin : model::feature::iicrst_pin);
}

}  // namespace

int parse_chip_name(std::string_view name, const board_spec& board) {
  if (const std::optional<int> found = board.find_chip(std::string(name))) {
    return *found;
  }
  if (board.chips.empty()) {
    throw text::input_error(
        fmt::format("there is no chip {}, nor any other: add one first, as with chip {} or --chip",
                    text::quote(name), model::example_chip()));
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

led_range parse_leds(std::string_view pattern, const model::part_info& part) {
  pattern = text::trim(pattern);
  if (const std::optional<led_range> range = part.leds.parse(pattern)) {
    return *range;
  }
  throw text::input_error(fmt::format("the {} has no LED {}: use {} to {}", part.name,
                                      text::quote(pattern), model::led_name(part, 0),
                                      model::led_name(part, part.led_count() - 1)));
}

bool looks_like_leds(std::string_view word) {
  const std::vector<model::part_info>& parts = model::all_parts();
  return std::any_of(parts.begin(), parts.end(), [&](const model::part_info& part) {
    return part.leds.may_begin_pattern(word);
  });
}

const std::vector<std::string_view>& pin_names() {
  static const std::vector<std::string_view> names = {"SDB", "IICRST", "INTB"};
  return names;
}

void require_pin(chip_pin pin, const model::part_info& part) {
  if (has_pin(part, pin)) {
    return;
  }
  std::vector<std::string_view> present;
  for (std::size_t index = 0; index < pin_names().size(); ++index) {
    if (has_pin(part, static_cast<chip_pin>(index))) {
      present.push_back(pin_names()[index]);
    }
  }
  throw text::input_error(fmt::format(
      "the {} has no {} pin: it has {}{}", part.name, pin_names()[static_cast<std::size_t>(pin)],
      present.size() == 1 ? "only " : "", text::list_of(present, "and")));
}

bool read_level(word_reader& words) {
  return words.need_one_of({"0", "1", "low", "high"}, "level") % 2 == 1;
}

const std::vector<std::string_view>& led_fault_names() {
  static const std::vector<std::string_view> names = {"none", "open", "short"};
  return names;
}

}  // namespace is31sim::scenario
