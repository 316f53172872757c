// Gives the same traffic to the models and to the reference.
#pragma once

#include <string>
#include <vector>

#include "testbench/tests/equivalence/random_traffic.h"
#include "testbench/tests/reference/chip.h"

namespace is31sim::tests {

// What the traffic brought about, so that a test can tell that it proved something.
struct coverage {
  std::size_t pulses = 0;
  std::size_t pulses_cut = 0;
  std::size_t slave_pulses = 0;
  std::size_t breathing_pulses = 0;
  std::size_t breath_ends = 0;
  std::size_t faults_found = 0;
  std::size_t intb_edges = 0;
  std::size_t pulses_of_fewer_rows = 0;
  std::size_t sleeps = 0;
  std::size_t exact_charges = 0;
};

// In an acknowledge, a byte read, an edge, a current or an LED's charge. Empty if there is none.
std::string first_difference(const std::vector<reference::chip_description>& chips,
                             const std::vector<action>& traffic, coverage& seen);

}  // namespace is31sim::tests
