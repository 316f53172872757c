// Finds SCL and SDA among a capture's channels, by trying every pair as a bus.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/capture/bus_capture.h"
#include "testbench/formats/capture/level_reader.h"
#include "testbench/formats/capture/sample_period.h"

namespace is31sim::capture {

struct found_bus {
  int scl = 0;  // indices into the header's channels
  int sda = 0;
  std::string description;  // which they are, and how that is known
  first_edges edges;        // of any channel, for the sample period
};

struct missing_bus : text::input_error {
  using input_error::input_error;
};

struct ambiguous_bus : text::input_error {
  using input_error::input_error;
};

// Ignores pulses up to `spike`, and reads no further than it needs to. Throws, with no location, if
// there is no bus or more than one.
found_bus find_bus(level_reader& reader, const channel_pair& named, picoseconds spike);
// Likewise among these channels alone, where there may be no bus.
std::optional<found_bus> find_bus_among(level_reader& reader, const std::vector<int>& channels,
                                        picoseconds spike);

}  // namespace is31sim::capture
