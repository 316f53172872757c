// Finds the channels of each of a board's buses, by the numbers in their names or by option.
#pragma once

#include <string>
#include <vector>

#include "testbench/formats/capture/bus_finder.h"

namespace is31sim::capture {

struct found_buses {
  std::vector<found_bus> buses;  // never empty
  std::vector<int> numbers;      // of each; empty for a lone bus that nothing numbers
  std::vector<std::string> remarks;
  bool ignores_spikes = true;  // false for a bus so fast that it is nothing else
};

// Throws text::input_error, perhaps with no location.
found_buses find_buses(const capture_file& file, const level_opener& opener,
                       const capture_options& options);

}  // namespace is31sim::capture
