// All that a report may say about one run.
#pragma once

#include <is31sim/types.h>

#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/meters/board_supply.h"
#include "testbench/engine/meters/traffic_meter.h"
#include "testbench/engine/rules/finding.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/expectation_list.h"
#include "testbench/support/text/errors.h"

namespace is31sim {

struct led_result {
  std::string name;
  double final_ma = 0;
  double mean_ma = 0;
  int pwm = 0;             // the mean of its cells
  bool breathing = false;  // an engine that is still running drives it
  bool has_brightness = false;
  std::string why_dark;  // empty if it gives light
};

// Its part, name and settings are in run_result::board, at the same index.
struct chip_result {
  power_state state = power_state::software_shutdown;
  supply_current supply;
  double final_power_mw = 0;
  double final_junction_c = 0;
  double max_junction_c = 0;
  double pwm_hz = 0;
  std::vector<led_result> leds;
};

chip_result describe_chip(const model::chip_core& chip);  // as of its now()

struct finding_result {
  rules::finding finding;
  // The scenario line, or the user's call stack from the innermost frame. Empty if unknown.
  std::vector<text::source_location> where;
  bool allowed = false;  // by --allow or `expect finding`
  bool fails = false;    // it fails the run
};

enum class run_ending {
  completed,
  time_limit,      // --for, or the default limit: no failure
  capture_ended,   // no failure
  program_failed,  // it crashed, hung or returned non-zero
  interrupted,     // Ctrl-C
};

// Thrown by whatever would move time past the limit, or after simulation::request_stop().
struct run_stopped {
  run_ending why;
};

struct bus_result {
  bus_spec spec;
  meters::bus_figures traffic;
  double clock_hz = 0;         // our master's, at the end
  bool clock_assumed = false;  // neither the traffic, the board nor an option set it
};

struct run_result {
  std::string name;  // the scenario, demo, capture or program
  board_spec board;
  timing_corner corner = timing_corner::typical;
  current_corner current = current_corner::typical;
  bool on_pins = false;
  bool from_capture = false;
  bool from_monitor = false;  // a user's own platform set the pace, firmware's CPU time included
  std::string cpu;            // the simulated microcontroller; empty for none

  bool passed = false;
  run_ending ending = run_ending::completed;
  std::string ending_detail;  // for program_failed: what happened
  picoseconds time{0};

  meters::traffic_figures traffic;
  std::vector<bus_result> buses;  // by number
  meters::board_supply supply;
  std::vector<chip_result> chips;
  std::vector<finding_result> findings;
  expectation_list expectations;  // a golden's comparison among them

  std::vector<std::string> assumptions;  // "unseen registers are taken as running, ..."
  std::vector<std::string> remarks;      // other lines for the summary

  // Sets `passed` from the ending, the findings and the expectations.
  void judge();
};

}  // namespace is31sim
