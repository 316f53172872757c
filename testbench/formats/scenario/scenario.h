// Loading scenarios, --at and --expect. All bad input is found here, before anything runs.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::scenario {

struct load_options {
  // From --chip or --board: replaces the scenario's `chip`, `leds` and `board` lines.
  std::optional<board_spec> board;
  std::optional<double> clock_hz;  // from --bus: replaces the board's clock
};

class step_store;

// A checked scenario. It is cheap to copy, and can be played any number of times.
struct script {
  std::string name;           // its file, as messages give it
  board_spec board;           // to play it on; it may have no chip
  bool from_power_on = true;  // false after `late-start`
  bool cut_short = false;     // after `cut-short`
  std::vector<std::string> files_read;
  std::shared_ptr<const step_store> steps;
};

// These throw text::input_error, or text::output_error if a long scenario finds no room in the
// temporary folder. "-" is standard input.
script load(const std::string& path, const load_options& options = {});
script load(text::line_reader lines, const load_options& options = {});

// The values of --at ("2s fault u1 SW3.CS5 open") and --expect ("board max < 500mA").
struct option_steps {
  std::shared_ptr<const step_store> timed, at_end;  // null if there are none
};

// Throws text::input_error, located at the option.
option_steps parse_option_steps(const std::vector<std::string>& at,
                                const std::vector<std::string>& expect, const board_spec& board);

}  // namespace is31sim::scenario
