// Loads and plays scenarios given as text.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "testbench/formats/scenario/player.h"
#include "testbench/tests/support/input_error.h"

namespace is31sim::scenario {

using namespace std::chrono_literals;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

inline const std::string one_chip = "chip 3733@0x50\n";

inline std::string page(int number) {
  return "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd " + std::to_string(number) + "\n";
}

// Lights SW3.CS5 at PWM 181, which draws 2.32 mA, and leaves page 1 selected.
inline const std::string lit_chip = one_chip + page(0) + "w25@0x50 0x00 0xff=\n" + page(3) +
                                    "w3@0x50 0x00 0x01 0xff\n" + page(1) + "w2@0x50 0x24 181\n";

struct play_options {
  std::vector<std::string> at, expect;
  run_settings settings;
  load_options loading;
};

inline script load_text(const std::string& text, const load_options& options = {}) {
  return load(text::line_reader("test.i2c", text), options);
}

inline std::string refusal(const std::string& text) {
  return tests::refusal_of([&] { load_text(text); });
}

inline run_result play(const script& loaded, const play_options& options = {},
                       run_observer* observer = nullptr) {
  simulation simulated(loaded.board, options.settings);
  if (observer != nullptr) {
    simulated.watch(*observer);
  }
  player playing(simulated, parse_option_steps(options.at, options.expect, loaded.board));
  try {
    playing.play(loaded);
    simulated.run_until(options.settings.time_limit.value_or(simulated.now()));
  } catch (const run_stopped& stopped) {
    return playing.finish(stopped.why);
  }
  return playing.finish(run_ending::completed);
}

inline run_result play(const std::string& text, const play_options& options = {}) {
  return play(load_text(text, options.loading), options);
}

// As "page-locked", without the notes.
inline std::vector<std::string> faults_in(const run_result& result) {
  std::vector<std::string> names;
  for (const finding_result& each : result.findings) {
    if (each.finding.broken->level != rules::severity::note) {
      names.emplace_back(each.finding.broken->name);
    }
  }
  return names;
}

// One character for each expectation: + if it passed and - if not.
inline std::string verdicts(const run_result& result) {
  std::string marks;
  for (const expectation_result& each : result.expectations) {
    marks += each.passed ? '+' : '-';
  }
  return marks;
}

}  // namespace is31sim::scenario
