// Short ways to write traffic as scenario text, play it, and look at the findings.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>
#include <set>
#include <string>
#include <vector>

#include "testbench/engine/simulation/run_result.h"
#include "testbench/engine/simulation/run_settings.h"

namespace is31sim::rule_tests {

// One transaction; with a page, after its unlock and page select.
std::string send(std::initializer_list<int> bytes, int address = 0x50);
std::string page(int number, int address = 0x50);
std::string set(int page_number, std::initializer_list<int> bytes, int address = 0x50);
std::string fill(int page_number, int first, int count, int value, int address = 0x50);
std::string fetch(int page_number, int first, int count, int address = 0x50);
std::string wait(const std::string& duration);

std::string chip(const std::string& part_and_keys);  // "3733@0x50 vf=2V"
std::string switches_on(int address = 0x50);
std::string configure(int configuration, int address = 0x50);
// Every LED switched on, the configuration, and the global current.
std::string start(int configuration = 0x01, int gcc = 0x80, int address = 0x50);
std::string reset();

inline const std::string one_3733 = chip("3733@0x50");
inline const std::string one_3733b = chip("3733b@0x50");
inline const std::string one_3737 = chip("3737@0x50");
inline const std::string one_3738 = chip("3738@0x50");
inline const std::string one_3235a = chip("3235a@0x3c");
inline const std::string two_3733s = one_3733 + chip("3733@0x53");
inline const std::string light_one = set(1, {0x24, 0xb5});  // SW3.CS5

struct run_options {
  run_settings settings;
  run_ending ending = run_ending::completed;
  std::function<void(board_spec&)> change_board;

  run_options cut_short() const;
  run_options late_capture() const;
  run_options whole_program() const;
  run_options on_pins() const;
  run_options in(timing_corner corner) const;
  run_options with(std::function<void(board_spec&)> change) const;
};
inline const run_options plain;

std::string contents_of(const std::string& path);
std::string recording(const std::string& name);  // the text of one in recordings/

run_result play(const std::string& scenario, const run_options& options = {});

// With blanks between: "chip-unused no-ack".
std::string sorted_list(const std::set<std::string>& names);
std::string errors_and_warnings(const run_result& result);
const finding_result* finding_of(const run_result& result, const std::string& rule);
std::string list_findings(const run_result& result);

struct traffic_case {
  std::string name;
  std::string scenario;
  run_options options = {};
  std::string others = {};  // the other errors and warnings that it gives
};

// Plays each case in TLM and on pins.
void expect_fires(const std::string& rule, const std::vector<traffic_case>& cases);
void expect_quiet(const std::string& rule, const std::vector<traffic_case>& cases);

// The message and the fix of the rule's finding, and the text of the line that it points at.
std::string words_of(const std::string& rule, const std::string& scenario,
                     const run_options& options = {});
std::string line_of(const std::string& rule, const std::string& scenario,
                    const run_options& options = {});

}  // namespace is31sim::rule_tests
