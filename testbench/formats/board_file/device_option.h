// A device's keys, which --device, a scenario's `device` line and a board file share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::scenario {

// The parsers throw text::input_error with no location. An image's path starts from the folder of
// `written_in`, or with none, from the working folder.

// "PART@ADDRESS", or an address alone for a device that only ACKs; then any "key=value".
device_spec parse_device(std::string_view text, const std::string& written_in = "");
const model::device_part& parse_device_part(std::string_view name);

const std::vector<std::string_view>& device_keys();
void set_device_key(device_spec& device, std::string_view key, std::string_view value,
                    const std::string& written_in = "");

// What parse_device reads back from any folder. A user's own model becomes a device that only ACKs.
std::string format_device(const device_spec& device);

}  // namespace is31sim::scenario
