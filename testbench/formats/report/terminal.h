// A run's summary for people: one screen, 80 columns.
#pragma once

#include <string>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

struct terminal_options {
  bool colour = false;
  // The files that the run wrote, for the summary to say how to open them; empty for none.
  std::string waveform;
  std::string layout;  // the waveform's .gtkw
  std::string html;
};

// True for a terminal, unless NO_COLOR is set or TERM is dumb.
bool wants_colour(int file_descriptor);

std::string terminal_summary(const run_result& result, const terminal_options& options);

// One finding of `result` in plain lines: place, severity, rule, time, what happened, the fix.
std::string finding_text(const run_result& result, const finding_result& found);

}  // namespace is31sim::report
