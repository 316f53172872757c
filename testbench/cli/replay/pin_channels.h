// Which of a capture's channels are the chips' SDB, IICRST and INTB.
#pragma once

#include <string>
#include <vector>

#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/stimulus.h"
#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::replay {

struct pin_choice {
  std::vector<std::string> sdb, iicrst, intb;  // "CHANNEL" or "CHIP=CHANNEL"; "none" for no channel
};

struct pin_channel {
  chip_pin pin = chip_pin::sdb;
  int channel = 0;
  std::string label;       // the channel's, quoted
  std::vector<int> chips;  // that share the wire
};

struct pin_channels {
  std::vector<pin_channel> wires;
  std::vector<std::string> remarks;
};

// Throws text::input_error for an option that names no channel, or a chip without that pin.
pin_channels find_pin_channels(const pin_choice& choice, const board_spec& board,
                               const std::vector<capture::channel_name>& channels,
                               std::size_t bus_count);

}  // namespace is31sim::replay
