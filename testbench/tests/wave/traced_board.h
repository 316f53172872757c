// A simulated board with both waveform writers on it, driven register by register.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "testbench/engine/simulation/simulation.h"
#include "testbench/formats/wave/waveform.h"
#include "testbench/tests/support/command.h"
#include "testbench/tests/wave/vcd_reader.h"

namespace is31sim::tests {

using namespace std::chrono_literals;
using bytes = std::vector<std::uint8_t>;

// Chips take the first addresses free.
board_spec board_of(const std::vector<part>& parts);

class traced_board {
 public:
  explicit traced_board(const board_spec& board, const wave::settings& wanted = {},
                        const run_settings& settings = {});

  void send(int address, bytes data);
  std::uint8_t read(int chip, std::uint8_t address);
  void write(int chip, std::uint8_t address, const bytes& values);
  void write_page(int chip, std::uint8_t page, std::uint8_t address, const bytes& values);
  // Every LED on at full current, with these PWM bytes, and running. `mode` is the rest of the
  // configuration register, or a 3235A's frequency bit.
  void light(int chip, const bytes& pwm, std::uint8_t mode = 0);

  std::int64_t now_ns() const { return (sim.now().count() + 500) / 1000; }

  // Ends the run, and returns the text of run.vcd. bus.vcd is beside it if the bus was traced.
  std::string finish();

  sandbox folder;
  simulation sim;
  os::output_file file;
  os::output_file bus_file;
  wave::waveform waves;
  wave::bus_waveform bus_waves;
  run_result result;
  bool window_began = false;
};

// PWM bytes that differ from their neighbours in both directions.
bytes dimmed(std::size_t count);

inline const wave::settings no_bus{{}, {false, true, true, true}, {}};

}  // namespace is31sim::tests
