// Firmware that uses every call of the driver.
#pragma once

#include <is31sim/driver.h>

#include <functional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::tests {

// Is given every status that the driver returns, and says whether to flush at once.
using status_check = std::function<bool(is31::status)>;

struct test_program {
  std::string name;
  std::vector<std::pair<part, int>> chips;
  // Never repeats a call. Its last flush has nothing to send unless a call failed.
  void (*run)(simulation& sim, is31::bus& bus, const status_check& check);
};

// One for each part, and one for a sync group of three.
const std::vector<test_program>& test_programs();

}  // namespace is31sim::tests
