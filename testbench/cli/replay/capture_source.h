// A logic-analyser capture as the traffic of a run.
#pragma once

#include <string>

#include "testbench/session/traffic_source.h"

namespace is31sim::replay {

struct replay_options {
  std::string path;      // "-" is standard input
  std::string scl, sda;  // channels; empty to find them
  bool from_power_on = false;
};

// Opens the capture and finds its bus. Throws text::input_error, as playing it may too.
session::traffic_source capture_source(const replay_options& options);

}  // namespace is31sim::replay
