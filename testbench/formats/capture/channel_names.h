// What the names of a capture's channels say, and how a user names one.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

// 2 for the name `line` ("scl" or "sda") itself, 1 for one that holds it, such as "PB6/SCL", else
// 0.
int likeness(const channel_name& channel, std::string_view line);

// The 2 of "SCL2", "I2C2_SDA", "bus2.SCL" or "Wire2 SCL". A pin's number, as in "PB6/SCL", is none.
std::optional<int> bus_number_of(const channel_name& channel);

// The shortest way to name it: with its scope only if another has the same name.
std::string label_of(const std::vector<channel_name>& channels, int index);

// The channels that `wanted` may mean: by name or path, failing that in any letter case, and
// failing that by the number at the end of a name, so that "3" is "Channel 3" or "D3".
std::vector<int> channels_called(const std::vector<channel_name>& channels,
                                 std::string_view wanted);

}  // namespace is31sim::capture
