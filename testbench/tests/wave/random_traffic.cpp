#include "testbench/tests/wave/random_traffic.h"

#include <random>

namespace is31sim::tests {
namespace {

void change_something(traced_board& board, std::mt19937& random) {
  const auto byte = [&](unsigned below) { return static_cast<std::uint8_t>(random() % below); };
  const int chip = byte(board.sim.board().chips.size());
  const unsigned choice = byte(8);
  if (choice == 0) {
    board.sim.apply(stimuli::set_pin{chip, chip_pin::sdb, false});
    board.sim.run_for(std::chrono::microseconds{byte(200)});
    board.sim.apply(stimuli::set_pin{chip, chip_pin::sdb, true});
  } else if (choice == 1) {
    board.sim.apply(stimuli::break_led{chip, byte(28), led_fault::open});
  } else if (board.sim.board().chips[chip].id == part::is31fl3235a) {
    board.write(chip, 5 + byte(28), {byte(256)});
    board.write(chip, choice == 2 ? 0x4B : 0x25, {byte(2)});
  } else if (choice <= 3) {
    board.write_page(chip, 3, 0, {static_cast<std::uint8_t>(byte(3) << 6 | byte(32) | 1)});
  } else if (choice == 4) {
    board.write_page(chip, 2, byte(180), {1, 2, 3});
  } else {
    board.write_page(chip, 1, byte(128), bytes(byte(64), byte(256)));
  }
}

}  // namespace

board_spec random_board(unsigned seed) {
  const std::vector<std::vector<part>> boards{{part::is31fl3733b},
                                              {part::is31fl3235a},
                                              {part::is31fl3737b, part::is31fl3733b},
                                              {part::is32fl3738, part::is31fl3733},
                                              {part::is31fl3733, part::is31fl3235a},
                                              {part::is31fl3737b}};
  return board_of(boards[seed % boards.size()]);
}

void play_random_traffic(traced_board& board, unsigned seed, picoseconds step) {
  for (std::size_t chip = 0; chip < board.sim.board().chips.size(); ++chip) {
    board.light(static_cast<int>(chip), dimmed(28));
  }
  std::mt19937 random{seed};
  for (int change = 0; change < 8; ++change) {
    change_something(board, random);
    const picoseconds until = board.sim.now() + picoseconds{random() * 3};
    while (until - board.sim.now() > step) {
      board.sim.run_for(step);
      board.waves.catch_up(board.sim.now());
    }
    board.sim.run_until(until);
  }
}

}  // namespace is31sim::tests
