// What a board's chips draw with every fitted LED lit, measured on the models.
#pragma once

#include <vector>

#include "models/chips/common/chip_setup.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::sizing {

inline constexpr int full_level = 255;

struct drive {
  int gcc = full_level;  // where the part has one
  int pwm = full_level;
};

struct chip_load {
  double average_ma = 0;
  double peak_ma = 0;
  double quiescent_ma = 0;
  double pulse_ma = 0;  // of one cell
  double power_mw = 0;
  double junction_celsius = 0;
};

// The chips as a run would have them, with their LEDs' Vf and the empty positions.
std::vector<model::chip_setup> setups_of(const board_spec& board);

chip_load measure_load(const model::chip_setup& setup, const drive& level);

}  // namespace is31sim::sizing
