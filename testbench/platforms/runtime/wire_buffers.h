// The sizes of a platform's I2C buffer, for the rules.
#pragma once

#include <vector>

#include "testbench/engine/rules/firmware_facts.h"

namespace is31sim::platforms {

// Read when the run starts, so fill it in as this_program() is.
inline std::vector<rules::wire_buffer>& wire_buffers() {
  static std::vector<rules::wire_buffer> buffers;
  return buffers;
}

}  // namespace is31sim::platforms
