// Value change dumps, from sigrok, a simulator or an analyser.
#pragma once

#include <string_view>

#include "testbench/formats/capture/level_reader.h"

namespace is31sim::capture {

bool begins_vcd(std::string_view line);
// `unit_exponent` replaces the timescale.
std::unique_ptr<level_reader> open_vcd(const capture_file& file, std::optional<int> unit_exponent);

}  // namespace is31sim::capture
