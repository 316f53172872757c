// From the times that a capture states to those of the simulation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "models/i2c/time.h"
#include "testbench/support/text/errors.h"

namespace is31sim::capture {

// A decimal number held exactly, since a double loses the picoseconds of an hour. Both parts have
// the number's sign.
struct decimal {
  std::int64_t whole = 0;
  std::int64_t femto = 0;

  long double value() const { return whole + femto / 1e15L; }
};

// "-1.5", "0,25" or "9.9e-05", times ten to the `exponent`. Empty for anything else.
std::optional<decimal> parse_decimal(std::string_view text, int exponent = 0);

// "278.1 us", in seconds.
std::optional<decimal> parse_with_unit(std::string_view cell);

// Throws time_past_limit() if they are too far apart.
picoseconds span_between(const decimal& from, const decimal& to);

// The power of ten of "s", "ms" and so on down to "fs", in any letter case.
std::optional<int> exponent_of_time_unit(std::string_view unit);

// These have no location.
text::input_error time_past_limit();
text::input_error time_goes_back(std::string_view time);

// For a report, when the capture's times were moved by `shift`.
std::string describe_shift(picoseconds shift);

// A table's column of times. They stay as they are unless the first is negative or a date.
class time_column {
 public:
  explicit time_column(int unit_exponent = 0) : unit_exponent_(unit_exponent) {}

  // These throw with no location.
  picoseconds read(std::string_view cell);
  picoseconds place(const decimal& time, std::string_view cell);  // for one parsed elsewhere

  // What the last time that was read may have been rounded to.
  picoseconds resolution() const { return resolution_; }
  bool has_bare_numbers() const { return has_bare_numbers_; }  // with no unit of their own
  picoseconds shift() const { return shift_; }                 // 0 for dates

 private:
  void note_digits(std::string_view cell, const decimal& time);

  int unit_exponent_;
  std::optional<decimal> origin_;
  picoseconds shift_{0};
  picoseconds last_{0};
  bool has_bare_numbers_ = false;
  std::size_t last_length_ = 0;  // of a cell; digits are counted again if it or the decade changes
  picoseconds next_decade_{0};
  int most_digits_ = 0;
  int finest_place_ = 0;  // a power of ten, in seconds
  picoseconds resolution_{1};
};

}  // namespace is31sim::capture
