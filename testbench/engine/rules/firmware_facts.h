// What the rules need to know of the firmware that its traffic does not show.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::rules {

// An input of a chip that the board wires to one of the firmware's pins.
struct control_pin {
  int chip = 0;
  std::string_view input;  // "SDB"
  std::string gpio;
  bool driven = false;  // ever
};

struct wire_buffer {
  std::string_view core;
  std::size_t bytes = 0;
};

struct firmware_facts {
  std::vector<control_pin> pins;  // empty for firmware with no GPIO
  // For a sketch: that of its own core, and then those of the others.
  std::vector<wire_buffer> wire_buffers;
};

}  // namespace is31sim::rules
