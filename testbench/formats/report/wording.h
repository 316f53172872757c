// Phrases that every report uses. They may hold users' text, so each report makes them safe.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

std::string counted(std::int64_t count, std::string_view noun);  // "1 error", "2 errors"
std::string joined(const std::vector<std::string>& pieces, std::string_view separator);
std::string listed(std::vector<std::string> names, std::size_t most);  // "u1, u2 and 3 more"

std::string_view state_name(power_state state);      // "software-shutdown"
std::string_view corner_name(timing_corner corner);  // as --corner has it
std::string_view ending_name(run_ending ending);     // "time-limit"

// "demo.i2c:7: " before `rest`, if the place is known.
std::string with_place(const text::source_location& where, std::string_view rest);

// The chip's name, else the address with its bus if there are several, else nothing.
std::string subject_of(const run_result& result, const rules::finding& finding);
// "u1, at 112 us, 3 times"
std::string circumstances_of(const run_result& result, const finding_result& found);

std::string conditions_text(const run_result& result);  // "250 ms simulated, slow corner"
std::string ending_text(const run_result& result);      // empty for a run that just completed
std::string tally_text(const run_result& result);       // "1 error, 2 of 3 expectations met"

}  // namespace is31sim::report
