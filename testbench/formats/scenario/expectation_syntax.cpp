#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "testbench/formats/scenario/messages.h"
#include "testbench/formats/scenario/step_syntax.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

using subject = expectation::subject;
using relation = comparison::relation;
using figure_parser = double (*)(std::string_view);

constexpr double default_tolerance = 0.01;
constexpr std::array<std::string_view, 3> plus_or_minus = {"+-", "+/-", "±"};

double parse_picoseconds(std::string_view word) {
  return static_cast<double>(text::parse_duration(word).count());
}

relation read_relation(word_reader& words) {
  constexpr std::array<std::pair<std::string_view, relation>, 8> signs = {{
      {"<=", relation::at_most},
      {"≤", relation::at_most},
      {"<", relation::below},
      {">=", relation::at_least},
      {"≥", relation::at_least},
      {">", relation::above},
      {"==", relation::near},
      {"=", relation::near},
  }};
  for (const auto& [sign, meaning] : signs) {
    if (words.take_prefix(sign)) {
      return meaning;
    }
  }
  return relation::near;
}

double read_tolerance(word_reader& words, figure_parser parse, double value) {
  std::string_view size = words.need_quantity("a tolerance, such as 1%");
  const bool is_attached = text::ends_with(size, "%");
  size.remove_suffix(is_attached ? 1 : 0);
  return is_attached || words.take("%")
             ? std::abs(value) * text::parse_number(size, "a percentage") / 100
             : parse(size);
}

// "< 500mA", "2.32mA", "2.32mA +-1%" or "2.32mA±0.1mA".
comparison read_comparison(word_reader& words, figure_parser parse, std::string_view example) {
  comparison result;
  result.wanted = read_relation(words);
  const std::string_view rest = words.rest();
  const auto sign = std::find_if(plus_or_minus.begin(), plus_or_minus.end(), [&](auto each) {
    return rest.find(each) != std::string_view::npos;
  });
  if (sign == plus_or_minus.end()) {
    result.value = parse(words.need_quantity(example));
    result.tolerance = std::abs(result.value) * default_tolerance;
    return result;
  }
  result.value = parse(rest.substr(0, rest.find(*sign)));
  words = word_reader(rest.substr(rest.find(*sign) + sign->size()));
  result.tolerance = read_tolerance(words, parse, result.value);
  if (result.wanted != relation::near || result.tolerance < 0) {
    throw text::input_error("a tolerance follows a plain figure, as in 2.32mA +-1%");
  }
  return result;
}

void read_led_state(word_reader& words, expectation& expected) {
  const std::vector<std::string_view> states = {"on", "off", "breathing"};
  const std::string first = text::lower_case(words.rest().substr(0, 1));
  if (first >= "a" && first <= "z") {
    constexpr std::array subjects = {subject::led_on, subject::led_off, subject::led_breathing};
    expected.about = subjects.at(words.need_one_of(states, "state of an LED"));
  } else {
    expected.about = subject::led_current;
    expected.figure = read_comparison(words, text::parse_milliamps,
                                      "on, off, breathing or a current, such as 2.32mA");
  }
}

// What follows "board" or a chip's name.
void read_measure(word_reader& words, const board_spec& board, expectation& expected) {
  constexpr std::array figures = {subject::supply, subject::mean, subject::max, subject::peak,
                                  subject::junction};
  std::vector<std::string_view> names = {"supply", "mean", "max", "peak", "junction"};
  const model::part_info* part = nullptr;
  if (expected.chip) {
    part = &model::info(board.chips[*expected.chip].id);
    if (looks_like_leds(words.peek())) {
      expected.leds = parse_leds(words.next(), *part);
      read_led_state(words, expected);
      return;
    }
    names.insert(names.end(), pin_names().begin(), pin_names().end());
    names.emplace_back("an LED's name");
  }
  const std::size_t chosen = words.need_one_of(names, "measure");
  if (chosen >= figures.size()) {
    expected.about = subject::pin;
    expected.pin = static_cast<chip_pin>(chosen - figures.size());
    require_pin(expected.pin, *part);
    expected.level = read_level(words);
    return;
  }
  expected.about = figures.at(chosen);
  expected.figure = expected.about == subject::junction
                        ? read_comparison(words, text::parse_celsius, "a limit, such as < 85C")
                        : read_comparison(words, text::parse_milliamps, "a limit, such as < 500mA");
}

int read_expected_chip(word_reader& words, const board_spec& board) {
  const std::vector<std::string_view> keywords = {"read", "nack", "finding", "update", "board"};
  const std::string_view first = words.peek();
  try {
    return read_chip_name(words, board);
  } catch (const text::input_error&) {
    if (!first.empty() && text::closest(first, keywords).empty()) {
      throw;
    }
  }
  throw text::input_error(
      first.empty()
          ? "the line ends too soon: add read, nack, finding, update, board or a chip's name"
          : fmt::format("unknown expectation {}: {}", text::quote(first),
                        text::did_you_mean(first, keywords)));
}

void read_lasting_subject(word_reader& words, const board_spec& board, expectation& expected) {
  if (words.take("finding")) {
    expected.about = subject::finding;
    expected.finding = parse_rule_target(words.need("a rule, such as page-locked"), board);
  } else if (words.take("update")) {
    expected.about = subject::update;
    expected.figure = read_comparison(words, parse_picoseconds, "a limit, such as < 5ms");
  } else {
    if (!words.take("board")) {
      expected.chip = read_expected_chip(words, board);
    }
    read_measure(words, board, expected);
  }
  if (words.take("within")) {
    expected.within = read_duration(words);
  }
}

// With single spaces, so that a message does not depend on how the line was laid out.
std::string expectation_text(word_reader words) {
  constexpr std::size_t longest = 100;
  std::string text;
  const char* end_of_last = words.rest().data();
  while (!words.empty() && text.size() < longest) {
    const std::string_view word = words.next();
    text += word.data() == end_of_last ? "" : " ";
    text += text::printable(word.substr(0, longest));
    end_of_last = word.data() + word.size();
  }
  return words.empty() ? text : text + " ...";
}

}  // namespace

void add_expectation(word_reader& words, const board_spec& board, step pattern, step_store& store) {
  expectation expected;
  expected.line = pattern.line;
  const std::string written = expectation_text(words);
  std::string payload;
  if (words.take("read")) {
    expected.about = subject::read;
    payload = pack_bytes(words);
  } else if (words.take("nack")) {
    expected.about = subject::nack;
    store.expect_nack_of_last_transaction();
  } else {
    read_lasting_subject(words, board, expected);
  }
  words.need_end();
  pattern.action = store.add(expected, written);
  store.add(pattern, payload);
}

}  // namespace is31sim::scenario
