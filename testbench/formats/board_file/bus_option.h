// The bus's keys, which --timing, a scenario's `bus` line and a board file share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::scenario {

// The parsers throw text::input_error with no location.

// For --bus: a frequency that the master can run at.
double parse_clock(std::string_view word);

int parse_bus_number(std::string_view word);

// For --timing: "low=1.3us,high=600ns". Keys that are not given keep their values.
void set_bus_keys(bus_spec& bus, std::string_view text);

const std::vector<std::string_view>& bus_keys();
void set_bus_key(bus_spec& bus, std::string_view key, std::string_view value);

// What set_bus_keys reads back, the clock aside; empty if no key is set.
std::string format_bus_keys(const bus_spec& bus);

}  // namespace is31sim::scenario
