#pragma once

#include <string>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::tests {

// The errors and warnings so far, a line each.
inline std::string broken_rules(simulation& sim) {
  std::string lines;
  for (const rules::finding& found : sim.findings()) {
    if (found.broken->level != rules::severity::note) {
      lines += std::string(found.broken->name) + ": " + found.what + "\n";
    }
  }
  return lines;
}

inline run_settings program_in(timing_corner corner) {
  run_settings settings;
  settings.corner = corner;
  settings.strict = true;
  settings.whole_program = true;
  return settings;
}

inline board_spec board_with(const std::vector<std::pair<part, int>>& chips,
                             const chip_config& config = {}) {
  board_spec board;
  for (const auto& [id, address] : chips) {
    chip_spec chip;
    chip.id = id;
    chip.address = address;
    chip.config = config;
    board.add_chip(chip);
  }
  return board;
}

}  // namespace is31sim::tests
