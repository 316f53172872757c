// The `metadata` file of a sigrok session.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

inline constexpr int max_unit_bytes = 128;

struct sigrok_metadata {
  level_header levels;
  std::vector<int> channel_bits;  // where each channel is in a sample
  std::string capture_file;       // "logic-1"
  int unit_bytes = 0;             // of one sample
  double sample_hz = 0;
};

// Of the first device that has logic channels.
sigrok_metadata read_sigrok_metadata(text::line_reader lines);

}  // namespace is31sim::capture
