#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/formats/scenario/step.h"

namespace is31sim::scenario {

struct last_transaction {
  bool happened = false;
  bool nacked = false;
  int address = 0;                 // of its last message on the wire; kept only for the options
  std::vector<std::uint8_t> read;  // of all its messages
};

// A pattern that has nothing but empty positions keeps them, so that it can still fail.
std::vector<int> fitted_leds(const led_range& pattern, const model::chip_core& chip);

struct expectation_check {
  const expectation& expected;
  std::string_view payload;
  simulation& simulated;
  const last_transaction& last;
  run_ending ending = run_ending::completed;  // rules about the end of a run depend on it

  // Whether it holds now. `seen`, unless null, is given what there was to see.
  bool holds(std::string* seen = nullptr) const;
};

}  // namespace is31sim::scenario
