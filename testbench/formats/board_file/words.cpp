#include "testbench/formats/board_file/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool is_quote_mark(char byte) { return byte == '"' || byte == '\''; }

// A comparison ends a word as a blank does, so that "max<500mA" reads well.
bool ends_word(std::string_view rest) {
  if (rest.empty() || rest[0] == ' ' || rest[0] == '<' || rest[0] == '>') {
    return true;
  }
  const auto byte = static_cast<unsigned char>(rest[0]);
  return (byte < ' ' || byte >= 0x80) && text::blank_length(rest) > 0;
}

// Inside the quotes, a doubled mark stands for itself.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
  const char mark = text[opening];
  std::size_t at = text.find(mark, opening + 1);
  while (at != nowhere && at + 1 < text.size() && text[at + 1] == mark) {
    at = text.find(mark, at + 2);
  }
  return at;
}

// The first `wanted` outside quotes. Those open only at the start of a word: "Bob's" has none.
std::size_t find_unquoted(std::string_view text, char wanted) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == wanted) {
      return at;
    }
    if (is_quote_mark(text[at]) &&
        (at == 0 || std::string_view(" \t=").find(text[at - 1]) != nowhere)) {
      at = std::min(closing_quote(text, at), text.size());
    }
  }
  return nowhere;
}

std::string_view without_separator(std::string_view piece) {
  piece = text::trim(piece);
  const bool has_one = text::ends_with(piece, ",") || text::ends_with(piece, ";");
  return text::trim(piece.substr(0, piece.size() - (has_one ? 1 : 0)));
}

std::size_t start_of_last_word(std::string_view piece) {
  std::size_t start = 0;
  for (std::size_t at = 0; at < piece.size(); ++at) {
    const std::size_t gap =
        piece[at] == ',' || piece[at] == ';' ? 1 : text::blank_length(piece.substr(at));
    start = gap > 0 ? at + gap : start;
  }
  return start;
}

std::string setting_value(std::string_view piece) {
  word_reader words(without_separator(piece));
  if (!words.at_quote()) {
    return std::string(words.rest());
  }
  std::string value = words.next_quoted();
  words.need_end();
  return value;
}

}  // namespace

word_reader::word_reader(std::string_view text) : rest_(text::trim(text)) {}

void word_reader::skip(std::size_t bytes) {
  rest_.remove_prefix(bytes);
  while (const std::size_t blank = text::blank_length(rest_)) {
    rest_.remove_prefix(blank);
  }
}

std::string_view word_reader::peek() const {
  std::size_t length = rest_.empty() ? 0 : 1;
  while (!ends_word(rest_.substr(length))) {
    ++length;
  }
  return rest_.substr(0, length);
}

std::string_view word_reader::next() {
  const std::string_view word = peek();
  skip(word.size());
  return word;
}

std::string_view word_reader::next_until(char stop) {
  std::size_t length = 0;
  while (length < rest_.size() && rest_[length] != stop &&
         text::blank_length(rest_.substr(length)) == 0) {
    ++length;
  }
  const std::string_view word = rest_.substr(0, length);
  skip(length);
  return word;
}

std::string_view word_reader::need(std::string_view what) {
  if (empty()) {
    throw text::input_error(fmt::format("the line ends too soon: add {}", what));
  }
  return next();
}

std::string_view word_reader::need_quantity(std::string_view what) {
  const std::string_view number = need(what);
  if (empty() || !text::is_unit(peek())) {
    return number;
  }
  const std::string_view unit = next();
  return {number.data(), static_cast<std::size_t>(unit.data() - number.data()) + unit.size()};
}

std::size_t word_reader::need_one_of(const std::vector<std::string_view>& choices,
                                     std::string_view what) {
  return find_choice(empty() ? need(text::list_of(choices)) : next(), choices, what);
}

void word_reader::need_end() const {
  if (!empty()) {
    throw text::input_error(
        fmt::format("{} is left over: remove it, or start a comment with #", text::quote(rest_)));
  }
}

bool word_reader::take(std::string_view words) {
  return words.size() <= rest_.size() && ends_word(rest_.substr(words.size())) &&
         take_prefix(words);
}

bool word_reader::take_prefix(std::string_view start) {
  const bool found = text::equal_ignoring_case(rest_.substr(0, start.size()), start);
  skip(found ? start.size() : 0);
  return found;
}

bool word_reader::at_quote() const { return !empty() && is_quote_mark(rest_[0]); }

std::string word_reader::next_quoted() {
  const std::size_t end = closing_quote(rest_, 0);
  if (end == nowhere) {
    throw text::input_error(fmt::format("{} lacks its closing quote", text::quote(rest_)));
  }
  std::string word;
  for (std::size_t at = 1; at < end; at += rest_[at] == rest_[0] ? 2 : 1) {
    word += rest_[at];
  }
  skip(end + 1);
  return word;
}

std::size_t find_choice(std::string_view word, const std::vector<std::string_view>& choices,
                        std::string_view what) {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (text::equal_ignoring_case(word, choices[i])) {
      return i;
    }
  }
  throw text::input_error(
      fmt::format("unknown {} {}: {}", what, text::quote(word), text::did_you_mean(word, choices)));
}

setting_list split_settings(std::string_view text) {
  setting_list list;
  while (true) {
    const std::size_t equals = find_unquoted(text, '=');
    const std::string_view before = text::trim(text.substr(0, equals));
    const std::size_t key_start = equals == nowhere ? before.size() : start_of_last_word(before);
    if (list.settings.empty()) {
      list.head = without_separator(before.substr(0, key_start));
    } else {
      list.settings.back().value = setting_value(before.substr(0, key_start));
    }
    if (equals == nowhere) {
      return list;
    }
    const std::string_view key = before.substr(key_start);
    for (const setting& earlier : list.settings) {
      if (text::equal_ignoring_case(earlier.key, key)) {
        throw text::input_error(fmt::format("{} is given twice: keep one", text::quote(key)));
      }
    }
    constexpr std::size_t more_than_all_keys = 32;
    if (list.settings.size() == more_than_all_keys) {
      throw text::input_error("there are more keys than can be set: give each key=value once");
    }
    list.settings.push_back({key, {}});
    text.remove_prefix(equals + 1);
  }
}

std::string_view without_comment(std::string_view line) {
  return line.find('#') == nowhere ? line : line.substr(0, find_unquoted(line, '#'));
}

std::string as_word(std::string_view name) {
  const std::string lower = text::lower_case(name);
  const bool is_plain = lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == nowhere;
  if (is_plain && !name.empty()) {
    return std::string(name);
  }
  std::string word = "\"";
  for (const char byte : text::printable(name)) {
    word.append(byte == '"' ? 2 : 1, byte);
  }
  return word + '"';
}

}  // namespace is31sim::scenario
