#include "testbench/tests/wave/traced_board.h"

#include <set>

namespace is31sim::tests {

board_spec board_of(const std::vector<part>& parts) {
  board_spec board;
  std::set<int> taken;
  for (const part id : parts) {
    chip_spec chip;
    chip.id = id;
    for (const model::address_option& option : model::address_options(model::info(id))) {
      if (taken.insert(option.address).second) {
        chip.address = option.address;
        break;
      }
    }
    board.add_chip(chip);
  }
  return board;
}

traced_board::traced_board(const board_spec& board, const wave::settings& wanted,
                           const run_settings& settings)
    : sim(board, settings),
      file(folder.path("run.vcd")),
      bus_file(folder.path("bus.vcd")),
      waves(file, sim.chips(), wanted, {0}),
      bus_waves(bus_file, wanted.window, {0}) {
  sim.watch(waves);
  sim.on_finding(
      [this](const rules::rule& broken, picoseconds time) { waves.mark(broken.name, time); });
  if (waves.wants_lines()) {
    sim.watch_lines(waves.lines(0));
    sim.watch_lines(bus_waves.lines(0));
  }
}

void traced_board::send(int address, bytes data) {
  const i2c_message message{address, false, data.data(), data.size()};
  sim.transfer({&message, 1});
}

std::uint8_t traced_board::read(int chip, std::uint8_t address) {
  const int to = sim.board().chips[chip].address;
  std::uint8_t value = 0;
  const std::array<i2c_message, 2> messages{{{to, false, &address, 1}, {to, true, &value, 1}}};
  sim.transfer({messages.data(), messages.size()});
  return value;
}

void traced_board::write(int chip, std::uint8_t address, const bytes& values) {
  bytes data{address};
  data.insert(data.end(), values.begin(), values.end());
  send(sim.board().chips[chip].address, data);
}

void traced_board::write_page(int chip, std::uint8_t page, std::uint8_t address,
                              const bytes& values) {
  write(chip, 0xFE, {0xC5});
  write(chip, 0xFD, {page});
  write(chip, address, values);
}

void traced_board::light(int chip, const bytes& pwm, std::uint8_t mode) {
  if (sim.board().chips[chip].id == part::is31fl3235a) {
    write(chip, 0x05, pwm);
    write(chip, 0x2A, bytes(28, 1));
    write(chip, 0x25, {0});
    write(chip, 0x4B, {mode});
    write(chip, 0x00, {1});
  } else {
    write_page(chip, 0, 0, bytes(24, 0xFF));
    write_page(chip, 1, 0, pwm);
    write_page(chip, 3, 1, {0xFF});
    write(chip, 0, {static_cast<std::uint8_t>(mode | 1)});
  }
}

std::string traced_board::finish() {
  result = sim.finish(run_ending::completed);
  window_began = waves.finish(result.time);
  bus_waves.finish(result.time);
  file.commit();
  bus_file.commit();
  return folder.read("run.vcd");
}

bytes dimmed(std::size_t count) {
  bytes pwm(count);
  for (std::size_t cell = 0; cell < count; ++cell) {
    pwm[cell] = static_cast<std::uint8_t>(1 + cell * 37 % 255);
  }
  return pwm;
}

}  // namespace is31sim::tests
