// What chips and other devices share: "PART@ADDRESS", a name, and the keys `bus` and `via`.
// The parsers throw text::input_error with no location.
#pragma once

#include <string>
#include <string_view>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::scenario {

int parse_lone_address(std::string_view word);  // what follows the @, up to the first key
std::string parse_name(std::string_view word);
void set_via(bus_place& place, std::string_view word);

// " bus=2" or " via=mux.3"; empty on bus 0 outside any switch.
std::string format_place(const bus_place& place);

}  // namespace is31sim::scenario
