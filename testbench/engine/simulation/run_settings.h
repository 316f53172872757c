#pragma once

#include <is31sim/types.h>

#include <optional>

namespace is31sim {

struct run_settings {
  timing_corner corner = timing_corner::typical;
  current_corner current = current_corner::typical;
  bool on_pins = false;              // also turned on by a board that wires SCL and SDA to GPIOs
  bool inside_users_kernel = false;  // it must then leave SystemC alone, and cannot be on pins
  bool from_power_on = true;
  bool whole_program = false;
  bool strict = false;
  std::optional<picoseconds> time_limit;
};

}  // namespace is31sim
