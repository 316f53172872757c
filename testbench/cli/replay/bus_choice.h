// What --scl, --sda and --on-bus say about the buses of a capture.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::replay {

struct bus_choice {
  std::vector<std::string> scl, sda;  // "CHANNEL" or "BUS=CHANNEL"
  std::optional<int> on_bus;
};

// Such a board takes its buses from the capture.
bool is_blank(const board_spec& board);

// Throws text::input_error for options that contradict each other or the board.
capture::capture_options capture_options_for(const bus_choice& choice, const board_spec& board);

}  // namespace is31sim::replay
