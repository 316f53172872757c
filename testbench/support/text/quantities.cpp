#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "models/i2c/time.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::text {
namespace {

enum class dimension { time, frequency, resistance, voltage, current, capacitance, temperature };

struct unit {
  dimension measures;
  std::string_view spellings;  // in lower case, each between spaces
  int exponent;                // of ten, to ps, Hz, ohms, V, mA, F or degrees C
  int factor = 1;
};

// Letter case is free, so "m" is whichever of milli and mega makes sense for the quantity.
constexpr std::array<unit, 25> known_units = {{
    {dimension::time, " ps ", 0},
    {dimension::time, " ns nsec ", 3},
    {dimension::time, " us usec ", 6},
    {dimension::time, " ms msec ", 9},
    {dimension::time, " s sec secs second seconds ", 12},
    {dimension::time, " min mins minute minutes ", 12, 60},
    {dimension::time, " h hr hour hours ", 12, 3600},
    {dimension::time, " d day days ", 12, 86400},
    {dimension::frequency, " hz ", 0},
    {dimension::frequency, " khz k ", 3},
    {dimension::frequency, " mhz m ", 6},
    {dimension::frequency, " ghz ", 9},
    {dimension::resistance, " ohm ohms r ", 0},
    {dimension::resistance, " kohm kohms k ", 3},
    {dimension::resistance, " mohm mohms m meg ", 6},
    {dimension::voltage, " v volt volts ", 0},
    {dimension::voltage, " mv ", -3},
    {dimension::current, " a ", 3},
    {dimension::current, " ma ", 0},
    {dimension::current, " ua ", -3},
    {dimension::current, " na ", -6},
    {dimension::capacitance, " pf p ", -12},
    {dimension::capacitance, " nf n ", -9},
    {dimension::capacitance, " uf u ", -6},
    {dimension::temperature, " c degc ", 0},
}};

// Unicode has two micros and two omegas, and a change of case adds one of each.
constexpr std::array<std::array<std::string_view, 2>, 10> ascii_forms = {{{"\u00b5", "u"},
                                                                          {"\u03bc", "u"},
                                                                          {"\u039c", "u"},
                                                                          {"\u03a9", "ohm"},
                                                                          {"\u2126", "ohm"},
                                                                          {"\u03c9", "ohm"},
                                                                          {"\u00b0", "deg"},
                                                                          {"\u00ba", "deg"},
                                                                          {"\u2103", "degc"},
                                                                          {"\u2212", "-"}}};

std::string plain_form(std::string_view word) {
  std::string result;
  while (!word.empty()) {
    std::array<std::string_view, 2> change = {word.substr(0, 1), word.substr(0, 1)};
    if (static_cast<unsigned char>(word[0]) >= 0x80) {
      for (const auto& form : ascii_forms) {
        change = starts_with(word, form[0]) ? form : change;
      }
    }
    result += change[1];
    word.remove_prefix(change[0].size());
  }
  return lower_case(trim(result));
}

const unit* find_unit(const std::string& name, std::optional<dimension> wanted) {
  const std::string key = " " + name + " ";
  for (const unit& each : known_units) {
    if (wanted.value_or(each.measures) == each.measures &&
        each.spellings.find(key) != std::string_view::npos) {
      return name.find(' ') == std::string::npos ? &each : nullptr;
    }
  }
  return nullptr;
}

// digits x 10^exponent, kept in decimal so that durations are exact.
struct quantity {
  bool negative = false;
  std::string digits;
  int exponent = 0;
  std::string unit_name;
  int factor = 1;

  bool is_zero() const { return digits.find_first_not_of('0') == std::string::npos; }

  double value() const {
    const std::string number = digits + "e" + std::to_string(exponent);
    double result = 0;
    std::from_chars(number.data(), number.data() + number.size(), result);
    return (negative ? -result : result) * factor;
  }
};

bool take_one_of(std::string_view& rest, std::string_view characters) {
  const bool found = !rest.empty() && characters.find(rest[0]) != std::string_view::npos;
  rest.remove_prefix(found ? 1 : 0);
  return found;
}

std::string_view take_digits(std::string_view& rest) {
  const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
  rest.remove_prefix(digits.size());
  return digits;
}

int take_exponent(std::string_view& rest) {
  std::string_view after = rest;
  if (!take_one_of(after, "e")) {
    return 0;
  }
  const bool negative = starts_with(after, "-");
  take_one_of(after, "+-");
  const std::string_view digits = take_digits(after);
  if (digits.empty() || digits.size() > 2) {
    return 0;
  }
  rest = after;
  return std::stoi(std::string(digits)) * (negative ? -1 : 1);
}

std::optional<quantity> split_quantity(std::string_view word) {
  constexpr std::size_t longest = 100;  // with two digits of exponent, a double holds any value
  const std::string plain = plain_form(word.substr(0, longest));
  std::string_view rest = plain;
  quantity result;
  result.negative = starts_with(rest, "-");
  take_one_of(rest, "+-");
  const std::string_view whole = take_digits(rest);
  std::string_view fraction;
  const char mark = rest.empty() ? ' ' : rest[0];
  if (take_one_of(rest, ".,")) {
    fraction = take_digits(rest);
  } else if (rest.size() > 1 && rest[1] >= '0' && rest[1] <= '9' && take_one_of(rest, "krv")) {
    fraction = take_digits(rest);  // 4k7, 3V3
    result.unit_name = mark;
  }
  if (mark == ',' && fraction.size() == 3 && !whole.empty() && whole != "0") {
    throw input_error(
        fmt::format("{0} is ambiguous: write {1}{2} or {1}.{2}", quote(word), whole, fraction));
  }
  result.digits = std::string(whole) + std::string(fraction);
  result.exponent = take_exponent(rest) - static_cast<int>(fraction.size());
  result.unit_name += trim(rest);
  if (result.digits.empty() || word.size() > longest) {
    return std::nullopt;
  }
  return result;
}

struct quantity_kind {
  dimension measures;
  std::string_view what;
  std::string_view usual_unit;
  std::string_view advice;
  // A smaller number with no unit could mean two things: 400 Hz or 400 kHz.
  double least_without_unit = HUGE_VAL;
};

quantity parse_quantity(std::string_view word, const quantity_kind& kind) {
  word = trim(word);
  std::optional<quantity> parsed = split_quantity(word);
  const unit* found = parsed ? find_unit(parsed->unit_name, kind.measures) : nullptr;
  if (!parsed || (found == nullptr && !parsed->unit_name.empty())) {
    throw input_error(fmt::format("{} is not {}: use {}", quote(word), kind.what, kind.advice));
  }
  if (parsed->negative && kind.measures != dimension::temperature) {
    throw input_error(fmt::format("{} is negative, which {} cannot be", quote(word), kind.what));
  }
  if (found != nullptr) {
    parsed->exponent += found->exponent;
    parsed->factor = found->factor;
  } else if (!parsed->is_zero() && parsed->value() < kind.least_without_unit) {
    throw input_error(fmt::format("{} needs a unit, as in {}{}: use {}", quote(word),
                                  printable(word), kind.usual_unit, kind.advice));
  }
  return *parsed;
}

}  // namespace

picoseconds parse_duration(std::string_view word) {
  const quantity time =
      parse_quantity(word, {dimension::time, "a time", "ms", "ns, us, ms, s, min or h"});
  // A long double holds every count of picoseconds exactly; a double does not.
  long double count = 0;
  for (const char digit : time.digits) {
    count = count * 10 + (digit - '0');
  }
  const long double scale = std::pow(10.0L, std::abs(time.exponent));
  count = std::round((time.exponent < 0 ? count / scale : count * scale) * time.factor);
  if (count > static_cast<long double>(model::longest_run.count())) {
    throw input_error(fmt::format("{} is longer than the limit of {} of simulated time",
                                  quote(word), format_duration(model::longest_run)));
  }
  return picoseconds{static_cast<std::int64_t>(count)};
}

double parse_hertz(std::string_view word) {
  return parse_quantity(word, {dimension::frequency, "a frequency", "kHz", "Hz, kHz or MHz", 1e4})
      .value();
}

double parse_ohms(std::string_view word) {
  return parse_quantity(word, {dimension::resistance, "a resistance", "k",
                               "a form such as 20k, 4k7, 27kΩ or 680R", 200})
      .value();
}

double parse_volts(std::string_view word) {
  return parse_quantity(word, {dimension::voltage, "a voltage", "V", "V or mV", 0}).value();
}

double parse_milliamps(std::string_view word) {
  return parse_quantity(word, {dimension::current, "a current", "mA", "uA, mA or A"}).value();
}

double parse_farads(std::string_view word) {
  return parse_quantity(word, {dimension::capacitance, "a capacitance", "pF", "pF or nF"}).value();
}

double parse_celsius(std::string_view word) {
  return parse_quantity(word, {dimension::temperature, "a temperature", "C",
                               "degrees Celsius, as in 25 or 25C", -HUGE_VAL})
      .value();
}

double parse_number(std::string_view word, std::string_view what) {
  const std::optional<quantity> parsed = split_quantity(word);
  if (!parsed || !parsed->unit_name.empty()) {
    throw input_error(fmt::format("{} is not {}: write a plain number", quote(word), what));
  }
  return parsed->value();
}

bool is_unit(std::string_view word) { return find_unit(plain_form(word), std::nullopt) != nullptr; }

}  // namespace is31sim::text
