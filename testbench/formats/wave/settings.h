// What a waveform holds. The parsers throw text::input_error with no location.
#pragma once

#include <string_view>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::wave {

struct time_window {
  picoseconds from{0};
  picoseconds to = model::never;
};

struct signal_groups {
  bool bus = true;
  bool scan = true;
  bool state = true;
  bool current = true;
};

// One LED whose own current is traced, whatever the groups.
struct probe {
  int chip = 0;
  int led = 0;
};

struct settings {
  time_window window;
  signal_groups groups;
  std::vector<probe> probes;
  // For a board with a rule that judges a burst of PWM bytes as a whole, and would mark it late.
  bool splits_bursts = false;
};

signal_groups parse_groups(std::string_view list);                        // "bus,scan"
probe parse_probe(std::string_view name, const model::chip_list& chips);  // "u1.SW3.CS5", "u2.OUT4"

// Where several cells share a pin, its level alone does not say what it carries.
inline bool shows_pin_currents(const model::part_info& part) {
  return model::cells_of(part, 0).count > 1;
}

// With every LED dimmed differently, at the chips' present PWM frequencies, and the bus idle.
double estimate_bytes_per_second(const model::chip_list& chips, const settings& wanted);

}  // namespace is31sim::wave
