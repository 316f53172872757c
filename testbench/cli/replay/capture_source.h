// A logic-analyser capture as the traffic of a run.
#pragma once

#include <optional>
#include <string>

#include "testbench/cli/replay/bus_choice.h"
#include "testbench/cli/replay/pin_channels.h"
#include "testbench/session/common_options.h"
#include "testbench/session/traffic_source.h"

namespace is31sim::replay {

struct replay_options {
  std::string path;  // "-" is standard input
  bus_choice buses;
  pin_choice pins;
  std::optional<double> sample_hz;
  std::optional<int> time_unit_exponent;
  bool from_power_on = false;
};

// Opens the capture and finds its buses. Throws text::input_error, as playing it may too.
session::traffic_source capture_source(const replay_options& options,
                                       const session::common_options& common);

}  // namespace is31sim::replay
