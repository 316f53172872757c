#include "testbench/formats/capture/capture_time.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::capture {
namespace {

constexpr int whole_digits = 18;
constexpr int fraction_digits = 15;
constexpr std::int64_t longest_seconds =
    std::chrono::duration_cast<std::chrono::seconds>(model::longest_run).count();

constexpr auto powers_of_ten = [] {
  std::array<std::int64_t, whole_digits> powers{1};
  for (std::size_t power = 1; power < powers.size(); ++power) {
    powers[power] = powers[power - 1] * 10;
  }
  return powers;
}();

std::string_view take_digits(std::string_view& text) {
  const char* const first = text.data();
  const char* last = first;
  for (const char* const end = first + text.size(); last != end && *last >= '0' && *last <= '9';) {
    ++last;
  }
  text.remove_prefix(last - first);
  return {first, static_cast<std::size_t>(last - first)};
}

bool take(std::string_view& text, char one, char other) {
  const bool found = !text.empty() && (text[0] == one || text[0] == other);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

bool take_minus(std::string_view& text) {
  constexpr std::string_view typeset_minus = "\u2212";
  if (!text.empty() && text[0] == typeset_minus[0] && text::starts_with(text, typeset_minus)) {
    text.remove_prefix(typeset_minus.size());
    return true;
  }
  return !take(text, '+', '+') && take(text, '-', '-');
}

// Here and below, `power` is that of the first digit.
bool is_too_large(std::string_view digits, int power) {
  return power >= whole_digits &&
         digits.substr(0, power - whole_digits + 1).find_first_not_of('0') !=
             std::string_view::npos;
}

// Takes the digits down to the power `unit`, and gives their value in that unit.
inline std::int64_t take_down_to(int unit, std::string_view& digits, int& power) {
  const char* digit = digits.data();
  const int count = std::min(power - unit + 1, static_cast<int>(digits.size()));
  if (count <= 0) {
    return 0;
  }
  std::int64_t value = 0;
  for (const char* const end = digit + count; digit != end; ++digit) {
    value = value * 10 + (*digit - '0');
  }
  digits.remove_prefix(count);
  power -= count;
  return value == 0 ? 0 : value * powers_of_ten[power + 1 - unit];
}

inline decimal value_of(std::string_view digits, int power) {
  const std::int64_t whole = take_down_to(0, digits, power);
  return {whole, take_down_to(-fraction_digits, digits, power)};
}

// Logic 2's other way to write a time: 2024-05-01T09:30:12.000123456+00:00. The zone is the same
// in every row.
std::optional<decimal> parse_date(std::string_view cell) {
  const std::string text(cell.substr(0, 64));
  std::tm date = {};
  const char* rest = ::strptime(text.c_str(), "%Y-%m-%d", &date);
  if (rest == nullptr || (*rest != 'T' && *rest != ' ')) {
    return std::nullopt;
  }
  rest = ::strptime(rest + 1, "%H:%M:%S", &date);
  if (rest == nullptr) {
    return std::nullopt;
  }
  decimal time{::timegm(&date), 0};
  std::string_view fraction = rest;
  if (take(fraction, '.', ',')) {
    time.femto = value_of(take_digits(fraction), -1).femto;
  }
  return time;
}

}  // namespace

std::optional<decimal> parse_with_unit(std::string_view cell) {
  const std::size_t digits = cell.find_last_of("0123456789") + 1;
  const std::optional<int> unit = exponent_of_time_unit(text::trim(cell.substr(digits)));
  return unit ? parse_decimal(cell.substr(0, digits), *unit) : std::nullopt;
}

picoseconds span_between(const decimal& from, const decimal& to) {
  if (std::abs(to.whole - from.whole) > longest_seconds + 1) {
    throw time_past_limit();
  }
  return std::chrono::seconds{to.whole - from.whole} +
         std::chrono::round<picoseconds>(
             std::chrono::duration<std::int64_t, std::femto>{to.femto - from.femto});
}

std::optional<decimal> parse_decimal(std::string_view text, int exponent) {
  const bool negative = take_minus(text);
  const std::string_view whole = take_digits(text);
  const std::string_view fraction = take(text, '.', ',') ? take_digits(text) : std::string_view();
  if (take(text, 'e', 'E')) {
    const bool below_one = take_minus(text);
    const std::string_view digits = take_digits(text);
    std::uint8_t power = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), power).ec != std::errc()) {
      return std::nullopt;
    }
    exponent += below_one ? -power : power;
  }
  const int first_power = static_cast<int>(whole.size()) - 1 + exponent;
  if (!text.empty() || (whole.empty() && fraction.empty()) || is_too_large(whole, first_power) ||
      is_too_large(fraction, exponent - 1)) {
    return std::nullopt;
  }
  const decimal high = value_of(whole, first_power);
  const decimal low = value_of(fraction, exponent - 1);
  const int sign = negative ? -1 : 1;
  return decimal{sign * (high.whole + low.whole), sign * (high.femto + low.femto)};
}

std::optional<int> exponent_of_time_unit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, int>, 14> units = {{{"s", 0},
                                                                       {"sec", 0},
                                                                       {"seconds", 0},
                                                                       {"milliseconds", -3},
                                                                       {"microseconds", -6},
                                                                       {"nanoseconds", -9},
                                                                       {"picoseconds", -12},
                                                                       {"ms", -3},
                                                                       {"us", -6},
                                                                       {"\u00b5s", -6},
                                                                       {"\u03bcs", -6},
                                                                       {"ns", -9},
                                                                       {"ps", -12},
                                                                       {"fs", -15}}};
  for (const auto& [name, exponent] : units) {
    if (text::equal_ignoring_case(unit, name)) {
      return exponent;
    }
  }
  return std::nullopt;
}

text::input_error time_past_limit() {
  return text::input_error(
      fmt::format("the capture is longer than the limit of {} days; check its unit of time",
                  longest_seconds / (24 * 3600)));
}

text::input_error time_goes_back(std::string_view time) {
  return text::input_error(fmt::format(
      "the time {} is earlier than the one before it; a capture must be in order of time",
      text::quote(time)));
}

std::string describe_shift(picoseconds shift) {
  return fmt::format("Times here are {} later than the capture's, so that it starts at 0.",
                     text::format_duration(shift));
}

picoseconds time_column::read(std::string_view cell) {
  std::optional<decimal> time = parse_decimal(cell, unit_exponent_);
  has_bare_numbers_ = has_bare_numbers_ || time.has_value();
  time = time ? time : parse_with_unit(cell);
  time = time ? time : parse_date(cell);
  if (!time) {
    throw text::input_error(
        fmt::format("{} is not a time; write a number such as 0.00125", text::quote(cell)));
  }
  if (place(*time, cell) >= next_decade_ || cell.size() != last_length_) {
    note_digits(cell, *time);
  }
  return last_;
}

// Trailing zeros may have been dropped, so it is the longest number that shows the precision. It is
// counted in significant digits, since some programs keep those fixed, and also in decimal places.
void time_column::note_digits(std::string_view cell, const decimal& time) {
  if (time.whole == 0 && time.femto == 0) {
    return;
  }
  const auto digits_in = [](std::int64_t number) {
    return static_cast<int>(
        std::upper_bound(powers_of_ten.begin(), powers_of_ten.end(), std::abs(number)) -
        powers_of_ten.begin());
  };
  const int magnitude =
      time.whole != 0 ? digits_in(time.whole) : digits_in(time.femto) - fraction_digits;
  int digits = 0;
  for (const char letter : cell) {
    if (letter == 'e' || letter == 'E') {
      break;
    }
    if (letter == ':') {
      digits = 9 + magnitude;  // Logic 2 writes a date to the nanosecond
      break;
    }
    digits += letter >= (digits == 0 ? '1' : '0') && letter <= '9' ? 1 : 0;
  }
  last_length_ = cell.size();
  next_decade_ = picoseconds{powers_of_ten[std::clamp(magnitude + 12, 0, whole_digits - 1)]};
  most_digits_ = std::max(most_digits_, digits);
  finest_place_ = std::min(finest_place_, magnitude - digits);
  const int place = std::max(finest_place_, magnitude - most_digits_);
  resolution_ = picoseconds{powers_of_ten[std::clamp(place + 12, 0, 12)]};
}

picoseconds time_column::place(const decimal& time, std::string_view cell) {
  if (!origin_) {
    const bool is_date = std::abs(time.whole) >= longest_seconds;
    origin_ = is_date || time.value() < 0 ? time : decimal{};
    shift_ = is_date ? picoseconds{0} : span_between(*origin_, {});
  }
  const picoseconds placed = span_between(*origin_, time);
  if (placed < last_) {
    throw time_goes_back(cell);
  }
  if (placed > model::longest_run) {
    throw time_past_limit();
  }
  return last_ = placed;
}

}  // namespace is31sim::capture
