#include "testbench/formats/golden/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::report::golden {
namespace {

using text::equal_ignoring_case;
using text::input_error;
using text::quote;

constexpr std::size_t most_words = 32;
constexpr std::size_t longest_unit = 4;
constexpr std::string_view how_to_store = "store it again with --update-golden";

// A unit that stands apart is joined to its number.
std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words;
  scenario::word_reader input(line);
  while (!input.empty() && input.rest().front() != '#' && words.size() < most_words) {
    std::string word =
        input.rest().front() == '"' ? input.next_quoted() : std::string(input.next_until('#'));
    const bool follows_a_number =
        words.size() > 1 && !words.back().empty() &&
        std::isdigit(static_cast<unsigned char>(words.back().back())) != 0;
    if (follows_a_number && word.size() <= longest_unit && text::is_unit(word)) {
      words.back() += word;
    } else {
      words.push_back(std::move(word));
    }
  }
  return words;
}

template <typename Names>
std::optional<int> index_among(const Names& names, std::string_view word) {
  const auto found = std::find_if(names.begin(), names.end(), [&](std::string_view name) {
    return equal_ignoring_case(name, word);
  });
  return found == names.end() ? std::nullopt : std::optional<int>{found - names.begin()};
}

int one_of(const std::vector<std::string_view>& choices, std::string_view word) {
  if (const auto index = index_among(choices, word)) {
    return *index;
  }
  throw input_error{
      fmt::format("{} is not known here; {}", quote(word), text::did_you_mean(word, choices))};
}

model::led_range leds_named(const model::part_info& part, std::string_view names) {
  if (const std::optional<model::led_range> range = part.leds.parse(names)) {
    return *range;
  }
  throw input_error{fmt::format("{} is not a pin, 'engine' or an LED of the {}, which has {} to {}",
                                quote(names), part.name, model::led_name(part, 0),
                                model::led_name(part, part.led_count() - 1))};
}

int engine_number(const model::part_info& part, std::string_view word) {
  if (part.engine_count == 0) {
    throw input_error{fmt::format("the {} has no breath engine", part.name)};
  }
  return static_cast<int>(text::parse_integer(word, 1, part.engine_count, "an engine")) - 1;
}

chip_state* find_chip(snapshot& board, std::string_view name) {
  const auto found =
      std::find_if(board.chips.begin(), board.chips.end(),
                   [&](const chip_state& chip) { return equal_ignoring_case(chip.name, name); });
  return found == board.chips.end() ? nullptr : &*found;
}

// Gives an error the line that the reader has reached.
template <typename Read>
auto at_line_reached(const text::line_reader& lines, Read read) {
  try {
    return read();
  } catch (const input_error& error) {
    throw error.at(lines.where());
  }
}

}  // namespace

reader::reader(text::line_reader lines) : lines_{std::move(lines)} {
  at_line_reached(lines_, [this] { read_header(); });
}

bool reader::next() {
  return !ended_ && at_line_reached(lines_, [this] { return read_state(); });
}

void reader::read_line() {
  words_.clear();
  taken_ = 0;
  for (std::string_view line; words_.empty() && lines_.next(line);) {
    words_ = words_of(line);
  }
}

// A chip may be named like a keyword, but its lines are longer.
bool reader::line_is(std::string_view keyword) const {
  return words_.size() == 2 && equal_ignoring_case(words_.front(), keyword);
}

std::string_view reader::take(std::string_view what) {
  if (words_.empty()) {
    throw input_error{fmt::format("the file ends before {}; {}", what, how_to_store)};
  }
  if (taken_ == words_.size()) {
    throw input_error{fmt::format("{} is missing after {}", what, quote(words_.back()))};
  }
  return words_[taken_++];
}

void reader::take_keyword(std::string_view keyword) { one_of({keyword}, take(quote(keyword))); }

void reader::finish_line() {
  if (taken_ < words_.size()) {
    throw input_error{fmt::format("the line should end before {}", quote(words_[taken_]))};
  }
  read_line();
}

void reader::read_header() {
  read_line();
  if (!line_is(format_name)) {
    throw input_error{fmt::format("this is not a golden, which begins '{} {}'; {}", format_name,
                                  format_version, how_to_store)};
  }
  where_ = lines_.where();
  version_ = words_.back() == "1" ? 1 : format_version;
  if (words_.back() != std::to_string(version_)) {
    throw input_error{fmt::format("this is31sim reads goldens of version 1 and {}, not {}; {}",
                                  format_version, quote(words_.back()), how_to_store)};
  }
  read_line();
  while (!words_.empty() && equal_ignoring_case(words_.front(), "chip")) {
    read_chip();
  }
}

void reader::read_chip() {
  take_keyword("chip");
  const std::string_view name = take("the chip's name");
  const std::string_view part_name = take("the part");
  const model::part_info* part = model::find_part(part_name);
  if (part == nullptr) {
    throw input_error{
        fmt::format("{} is not a part; `is31sim parts` lists them", quote(part_name))};
  }
  if (find_chip(state_, name) != nullptr) {
    throw input_error{fmt::format("there is a chip named {} already", quote(name))};
  }
  if (state_.chips.size() == max_chips) {
    throw input_error{fmt::format("a board has at most {} chips", max_chips)};
  }
  state_.chips.emplace_back(std::string{name}, *part, text::parse_address(take("the address")));
  finish_line();
}

bool reader::read_state() {
  if (words_.empty() || line_is("longest-update")) {
    read_ending();
    return false;
  }
  one_of({"at", "longest-update"}, take("'at'"));
  where_ = lines_.where();
  const picoseconds time = text::parse_duration(take("the time"));
  if (time < state_.time) {
    throw input_error{fmt::format("this state is earlier than the one before it, at {}",
                                  text::format_duration(state_.time))};
  }
  state_.time = time;
  finish_line();
  while (!words_.empty() && !line_is("at") && !line_is("longest-update")) {
    read_change();
  }
  return true;
}

void reader::read_change() {
  const std::string_view name = take("a chip");
  chip_state* chip = find_chip(state_, name);
  if (chip == nullptr) {
    throw input_error{
        fmt::format("expected a chip named at the top, 'at TIME' or 'longest-update TIME', not {}",
                    quote(name))};
  }
  const std::string_view subject = take("an LED, a pin or 'engine'");
  if (const auto pin = index_among(pin_names, subject)) {
    chip->pins[*pin] = one_of({"0", "1"}, take("0 or 1")) == 1;
  } else if (equal_ignoring_case(subject, "engine")) {
    read_engine(*chip);
  } else if (version_ >= 2 && equal_ignoring_case(subject, "frequency")) {
    chip->pwm_hz = std::lround(text::parse_hertz(take("the PWM frequency")));
  } else if (version_ >= 2 && equal_ignoring_case(subject, "sync")) {
    chip->sync = static_cast<model::sync_role>(
        one_of({sync_names.begin(), sync_names.end()}, take("the sync role")));
  } else {
    read_leds(*chip, subject);
  }
  finish_line();
}

void reader::read_leds(chip_state& chip, std::string_view names) {
  const model::led_range range = leds_named(*chip.part, names);
  led_state led;
  std::string_view value = take("a current, 'breath' or 'off'");
  if (equal_ignoring_case(value, "breath")) {
    for (const std::string_view engine : text::split(take("the engine"), '+')) {
      led.engines |= 1U << engine_number(*chip.part, engine);
    }
    value = take("the highest current");
  }
  if (led.engines != 0 || !equal_ignoring_case(value, "off")) {
    led.milliamps = text::parse_milliamps(value);
  }
  for (const int index : range.leds()) {
    chip.leds[index] = led;
  }
}

void reader::read_engine(chip_state& chip) {
  engine_state& engine = chip.engines[engine_number(*chip.part, take("the engine's number"))];
  engine = {};
  if (one_of({"start", "unused"}, take("'start' or 'unused'")) == 1) {
    return;
  }
  engine.start = text::parse_integer(take("the count of starts"), 1,
                                     std::numeric_limits<std::int64_t>::max(), "a count of starts");
  for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
    take_keyword(phase_names[phase]);
    engine.phases[phase] = text::parse_duration(take("a time"));
  }
  take_keyword("from");
  engine.first_phase = one_of({phase_names.begin(), phase_names.end()}, take("the first phase"));
  take_keyword("loops");
  if (const std::string_view loops = take("a count"); !equal_ignoring_case(loops, "endless")) {
    engine.loops = static_cast<int>(text::parse_integer(loops, 1, 4095, "a count of loops"));
  }
  take_keyword("ends");
  engine.ends_lit = one_of({"dark", "lit"}, take("'dark' or 'lit'")) == 1;
}

void reader::read_ending() {
  take_keyword("longest-update");
  end_.longest_update_line = lines_.where();
  if (const std::string_view time = take("a time"); !equal_ignoring_case(time, "none")) {
    end_.longest_update = text::parse_duration(time);
  }
  finish_line();
  end_.cut_short = one_of({"end", "stopped"}, take("its 'end' line")) == 1;
  where_ = lines_.where();
  end_.time = text::parse_duration(take("the time"));
  finish_line();
  if (!words_.empty()) {
    throw input_error{"nothing may follow the line that ends a golden"};
  }
  ended_ = true;
}

}  // namespace is31sim::report::golden
