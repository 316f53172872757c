// A bus's pull-ups, frame rate and clock.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/chips/common/chip_setup.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::sizing {

// A bus at one clock.
struct clocked_bus {
  double clock_hz = 0;
  std::optional<double> frames_per_s;  // none if it has no LED
  double min_pull_up_ohms = 0;
  picoseconds longest_rise{0};

  double max_pull_up_ohms(double capacitance_farads) const;
};

struct bus_sizing {
  bus_spec spec;
  double max_clock_hz = 0;
  std::string slowest_device;  // which sets that
  bool has_switch = false;
  clocked_bus as_given;
  std::vector<clocked_bus> standard;  // the standard clocks that all its devices take, rising

  bool clock_is_given() const { return spec.clock_hz || (spec.timing.low && spec.timing.high); }
  bool has_pull_up_for(const clocked_bus& clocked) const;  // true if the capacitance is not known
  // The slowest standard clock that gives this rate; null if there is none.
  const clocked_bus* clock_for(double frames_per_s) const;
};

// Those that have a chip.
std::vector<bus_sizing> size_buses(const board_spec& board,
                                   const std::vector<model::chip_setup>& chips);

}  // namespace is31sim::sizing
