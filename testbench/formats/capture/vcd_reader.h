// Value change dumps, from sigrok, a simulator or an analyser.
#pragma once

#include <string_view>

#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

bool begins_vcd(std::string_view line);
std::unique_ptr<level_reader> open_vcd(const capture_file& file);

}  // namespace is31sim::capture
