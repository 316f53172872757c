// The options of everything that simulates.
#pragma once

#include <is31sim/types.h>

#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/session/command_line.h"

namespace is31sim::session {

// An empty file name means that the option was not given.
struct common_options {
  std::vector<std::string> chips;
  std::string board_file;
  std::vector<std::string> devices;
  std::optional<board_spec> board;    // from those three; devices alone join the source's own board
  std::vector<std::string> settings;  // of --set
  std::optional<double> budget_ma;
  std::optional<double> bus_hz;
  bool on_pins = false;
  std::optional<picoseconds> overhead;
  std::string timing;

  std::optional<picoseconds> run_for;
  std::vector<timing_corner> corners{timing_corner::typical};
  current_corner current = current_corner::typical;
  std::vector<std::string> timed_steps;
  std::vector<std::string> expectations;
  std::optional<int> jobs;
  bool strict = false;
  std::vector<std::string> allow;
  bool sweep = false;

  std::string vcd, bus_vcd;
  std::optional<picoseconds> from, to;
  std::string signals;
  std::vector<std::string> probes;

  std::string record, json, junit, html, golden;
  bool update_golden = false;
  std::optional<picoseconds> golden_tolerance;

  // All of the above as they were given, for handing on to a program that takes them too.
  std::vector<std::string> words;

  // One output is "-", so nothing else may be printed on standard output.
  bool claims_stdout() const;
};

// These throw text::input_error.
void add_devices(const common_options& options, board_spec& board);
void override_board(const common_options& options, board_spec& board);  // by --bus, --set and so on

bool is_stdout(const std::string& path);

// common_options::claims_stdout(), for words that are not parsed yet.
bool claims_stdout(const std::vector<std::string>& words);

// Adds the common options after those that the command has declared, and parses the line.
common_options parse_with_common_options(command_line& line);
// The same with the board's options alone, for a command that plays no traffic.
common_options parse_with_board_options(command_line& line);

}  // namespace is31sim::session
