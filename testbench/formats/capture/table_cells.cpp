#include "testbench/formats/capture/table_cells.h"

#include <algorithm>
#include <charconv>
#include <string>

#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

using notation = byte_cell::notation;

std::optional<byte_cell> in_base(std::string_view digits, int base, notation written) {
  std::uint8_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stopped, problem] = std::from_chars(digits.data(), end, value, base);
  return problem == std::errc() && stopped == end ? std::optional(byte_cell{value, written})
                                                  : std::nullopt;
}

std::optional<byte_cell> as_marked(std::string_view cell) {
  const std::size_t bracket = cell.rfind('(');
  if (bracket != std::string_view::npos && cell.back() == ')') {
    cell = cell.substr(bracket + 1, cell.size() - bracket - 2);
  }
  if (cell.size() < 2) {
    return std::nullopt;
  }
  if (cell[0] == '0' && (cell[1] == 'x' || cell[1] == 'X')) {
    return in_base(cell.substr(2), 16, notation::marked);
  }
  if (cell.back() == 'h' || cell.back() == 'H') {
    return in_base(cell.substr(0, cell.size() - 1), 16, notation::marked);
  }
  if (cell[0] == '0' && (cell[1] == 'b' || cell[1] == 'B')) {
    std::string bits(cell.substr(2));
    bits.erase(std::remove(bits.begin(), bits.end(), ' '), bits.end());
    return in_base(bits, 2, notation::marked);
  }
  return std::nullopt;
}

std::optional<byte_cell> as_character(std::string_view cell) {
  constexpr std::pair<std::string_view, char> spelt_out[] = {
      {"COMMA", ','}, {"' '", ' '}, {"\\t", '\t'}, {"\\r", '\r'}, {"\\n", '\n'}, {"\\0", '\0'}};
  for (const auto& [spelling, letter] : spelt_out) {
    if (cell == spelling) {
      return byte_cell{static_cast<std::uint8_t>(letter), notation::character};
    }
  }
  if (cell.size() == 1) {
    return byte_cell{static_cast<std::uint8_t>(cell[0]), notation::character};
  }
  if (text::starts_with(cell, "\\x")) {
    return in_base(cell.substr(2), 16, notation::character);
  }
  if (cell.size() > 2 && cell.front() == '\'' && cell.back() == '\'') {
    return in_base(cell.substr(1, cell.size() - 2), 10, notation::character);
  }
  return std::nullopt;
}

// A column with gaps comes back from pandas as 80.0. A leading zero means hex with no 0x.
std::optional<byte_cell> as_decimal(std::string_view cell) {
  if (text::ends_with(cell, ".0") || text::ends_with(cell, ",0")) {
    return in_base(cell.substr(0, cell.size() - 2), 10, notation::decimal);
  }
  if (cell.size() == 2 && cell[0] == '0') {
    return std::nullopt;
  }
  return in_base(cell, 10, cell.size() == 1 ? notation::digit : notation::decimal);
}

}  // namespace

std::optional<byte_cell> parse_byte_cell(std::string_view cell) {
  for (const auto parse : {as_marked, as_decimal, as_character}) {
    if (const std::optional<byte_cell> byte = parse(cell)) {
      return byte;
    }
  }
  return std::nullopt;
}

bool lacks_digits(std::string_view cell) {
  const std::string mark = text::lower_case(cell.substr(0, 2));
  const auto digits = cell.size() - std::count(cell.begin(), cell.end(), ' ') - mark.size();
  return ((mark == "0x" || mark == "\\x") && digits < 2) || (mark == "0b" && digits < 7);
}

bool may_go_on(std::string_view cell, const byte_cell& byte) {
  if (byte.written == notation::marked) {
    return text::equal_ignoring_case(cell.substr(0, 2), "0b") &&
           cell.size() - std::count(cell.begin(), cell.end(), ' ') < 10;
  }
  return byte.written == notation::character ? cell.size() == 1 : byte.value < 26;
}

std::optional<std::uint8_t> parse_hex_byte(std::string_view digits) {
  const std::optional<byte_cell> byte = in_base(digits, 16, notation::marked);
  return byte ? std::optional(byte->value) : std::nullopt;
}

std::string_view take_word(std::string_view& words) {
  words = text::trim(words);
  std::size_t end = 0;
  while (end < words.size() && (static_cast<unsigned char>(words[end] - '!') < 0x5f ||
                                text::blank_length(words.substr(end)) == 0)) {
    ++end;
  }
  const std::string_view word = words.substr(0, end);
  words.remove_prefix(end);
  return word;
}

std::optional<bool> parse_truth(std::string_view cell) {
  constexpr std::pair<std::string_view, std::string_view> words[] = {
      {"true", "false"}, {"1", "0"},        {"yes", "no"},          {"wahr", "falsch"},
      {"vrai", "faux"},  {"vero", "falso"}, {"verdadero", "falso"}, {"waar", "onwaar"}};
  for (const auto& [yes, no] : words) {
    if (text::equal_ignoring_case(cell, yes)) {
      return true;
    }
    if (text::equal_ignoring_case(cell, no)) {
      return false;
    }
  }
  return std::nullopt;
}

}  // namespace is31sim::capture
