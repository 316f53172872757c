#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <optional>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::text {
namespace {

// A number too large to hold comes out as the largest that can be.
std::optional<std::uint64_t> digits_value(std::string_view digits, int base) {
  std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
  const char* const end = digits.data() + digits.size();
  if (digits.empty() || std::from_chars(digits.data(), end, value, base).ptr != end) {
    return std::nullopt;
  }
  return value;
}

std::optional<std::uint64_t> unsigned_value(std::string_view word) {
  if (word.size() < 2) {
    return digits_value(word, 10);
  }
  if (word.back() == 'h' || word.back() == 'H') {
    return digits_value(word.substr(0, word.size() - 1), 16);
  }
  if (word[0] != '0') {
    return digits_value(word, 10);
  }
  if (word[1] == 'x' || word[1] == 'X') {
    return digits_value(word.substr(2), 16);
  }
  if (word[1] == 'b' || word[1] == 'B') {
    return digits_value(word.substr(2), 2);
  }
  return digits_value(word, 8);
}

std::string advice_on_integer(std::string_view word) {
  if (word.size() <= 4 && digits_value(word, 10) && word[0] == '0') {
    return fmt::format("a leading 0 means octal, so write 0x{} for hex or {} for decimal", word,
                       *digits_value(word, 10));
  }
  if (word.size() <= 4 && digits_value(word, 16)) {
    return fmt::format("write hex as 0x{0} or {0}h", word);
  }
  return "write a whole number such as 80, 0x50, 50h or 0b1010000";
}

}  // namespace

std::int64_t parse_integer(std::string_view word, std::int64_t lowest, std::int64_t highest,
                           std::string_view what) {
  word = trim(word);
  const bool negative = !word.empty() && word[0] == '-';
  const std::optional<std::uint64_t> size = unsigned_value(word.substr(negative ? 1 : 0));
  if (!size) {
    throw input_error(fmt::format("{} is not {}: {}", quote(word), what, advice_on_integer(word)));
  }
  if (*size <= static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max())) {
    const std::int64_t value = static_cast<std::int64_t>(*size) * (negative ? -1 : 1);
    if (value >= lowest && value <= highest) {
      return value;
    }
  }
  throw input_error(
      fmt::format("{} is out of range for {}: use {} to {}", quote(word), what, lowest, highest));
}

int parse_address(std::string_view word) {
  constexpr int highest = 0x7f;
  const std::uint64_t value = unsigned_value(trim(word)).value_or(0);
  if (value > highest && value <= 0xff) {
    throw input_error(fmt::format(
        "{} is an 8-bit address, with the read/write bit in it; write the 7-bit address, 0x{:02x}",
        quote(word), value >> 1));
  }
  return static_cast<int>(parse_integer(word, 0, highest, "a 7-bit address"));
}

}  // namespace is31sim::text
