// Quantities as people write them. The parsers throw input_error with no location.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace is31sim::text {

// C's numbers (010 is 8), and C5h and 0b101. `what` names it in a message: "a byte".
std::int64_t parse_integer(std::string_view word, std::int64_t lowest, std::int64_t highest,
                           std::string_view what);
int parse_address(std::string_view word);           // 7-bit; explains an 8-bit one
picoseconds parse_duration(std::string_view word);  // needs a unit; at most model::longest_run
double parse_hertz(std::string_view word);
double parse_ohms(std::string_view word);
double parse_volts(std::string_view word);
double parse_milliamps(std::string_view word);
double parse_farads(std::string_view word);
double parse_celsius(std::string_view word);
double parse_number(std::string_view word, std::string_view what);  // with no unit

// Whether `word` is a unit that may stand apart from its number, as in "5000 µs".
bool is_unit(std::string_view word);

// For messages, to four significant digits: "3.264 ms", "400 kHz", "2.32 mA".
std::string format_duration(picoseconds time);
std::string format_hertz(double hertz);
std::string format_milliamps(double milliamps);
std::string format_ohms(double ohms);

// With nothing lost, for files that are read back: "1500us".
std::string format_exact_duration(picoseconds time);
std::string format_exact_hertz(double hertz);
std::string format_exact_ohms(double ohms);

}  // namespace is31sim::text
