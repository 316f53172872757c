// A simulation, with short ways to talk to it.
#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::tests {

using namespace std::chrono_literals;
using bytes = std::vector<std::uint8_t>;

// How much of the bus is simulated.
enum class bus_detail { bytes, drawn_edges, pins };

inline board_spec board_of(const std::vector<std::pair<part, int>>& chips) {
  board_spec board;
  for (const auto& [id, address] : chips) {
    chip_spec chip;
    chip.id = id;
    chip.address = address;
    board.add_chip(chip);
  }
  return board;
}

class rig : public simulation, private model::line_observer {
 public:
  explicit rig(bus_detail detail, const board_spec& board = board_of({{part::is31fl3733, 0x50}}),
               std::optional<picoseconds> limit = {})
      : simulation(board, settings_for(detail, limit)) {
    if (detail == bus_detail::drawn_edges) {
      watch_lines(*this);
    }
  }

  transfer_status send(bytes message, int address = 0x50) {
    const i2c_message write{address, false, message.data(), message.size()};
    return transfer({&write, 1});
  }

  transfer_status ask(std::uint8_t pointer, bytes& answer, int address = 0x50) {
    const std::array<i2c_message, 2> messages{
        {{address, false, &pointer, 1}, {address, true, answer.data(), answer.size()}}};
    return transfer({messages.data(), messages.size()});
  }

  void select(std::uint8_t page, int address = 0x50) {
    send({0xfe, 0xc5}, address);
    send({0xfd, page}, address);
  }

  void enable(std::uint8_t configuration = 0x01, int address = 0x50) {
    bytes switches(25, 0xff);
    switches[0] = 0;
    select(0, address);
    send(switches, address);
    select(3, address);
    send({0x00, configuration, 0xff}, address);
  }

  const model::chip_core& chip() { return *chips().front(); }

 private:
  static run_settings settings_for(bus_detail detail, std::optional<picoseconds> limit) {
    run_settings settings;
    settings.on_pins = detail == bus_detail::pins;
    settings.time_limit = limit;
    return settings;
  }

  void on_lines(picoseconds /*time*/, bool /*scl*/, bool /*sda*/) override {}
};

}  // namespace is31sim::tests
