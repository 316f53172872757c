// The declarations of a VCD.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/capture/level_reader.h"
#include "testbench/formats/capture/vcd_words.h"

namespace is31sim::capture {

struct vcd_header {
  level_header levels;                   // the one-bit signals
  std::vector<std::string> channel_ids;  // the identifier of each of them
  std::vector<std::string> other_ids;    // those of vectors, reals and strings
  long double tick_ps = 0;
};

// Reads up to the first value.
vcd_header read_vcd_header(vcd_words& words, std::optional<int> unit_exponent);

}  // namespace is31sim::capture
