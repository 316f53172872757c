// A chip's keys, which --chip, a scenario's `chip` line and a board file share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::scenario {

// The parsers throw text::input_error with no location. board_spec::add_chip checks the address
// against the part, and the range of each figure.

// "PART@ADDRESS", then any "key=value" after commas or blanks.
chip_spec parse_chip(std::string_view text);
part parse_part(std::string_view name);
double parse_forward_volts(std::string_view word);

const std::vector<std::string_view>& chip_keys();
void set_chip_key(chip_spec& chip, std::string_view key, std::string_view value);

// What parse_chip reads back, without the keys that have their defaults.
std::string format_chip(const chip_spec& chip);

}  // namespace is31sim::scenario
