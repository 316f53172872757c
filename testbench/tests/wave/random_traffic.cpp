#include "testbench/tests/wave/random_traffic.h"

#include <random>

#include "testbench/tests/reference/datasheet.h"

namespace is31sim::tests {
namespace {

using reference::design;

design design_of(const traced_board& board, int chip) {
  return reference::design_of(board.sim.board().chips[chip].id);
}

void light_up(traced_board& board, int chip) {
  switch (design_of(board, chip)) {
    case design::frames:  // three frames in turn, each fading in and out
      for (std::uint8_t frame = 0; frame < 3; ++frame) {
        board.write_page(chip, frame, 0x00, bytes(0x24, 0xff >> frame));
        board.write(chip, 0x24, dimmed(40 + 50 * frame));
      }
      return board.write_page(chip, 0x0b, 0x00, {0x08, 0, 3, 1, 0, 0, 0, 0, 0, 0x10, 1});
    case design::scaled:
      board.write_page(chip, 3, 0x5a, bytes(81, 0x80));
      board.write_page(chip, 2, 0x00, bytes(60, 0xff));
      board.write_page(chip, 1, 0x5a, dimmed(18));
      board.write_page(chip, 0, 0x00, dimmed(50));
      return board.write_page(chip, 4, 0x00, {0x01, 0xff});
    case design::tuned:
      board.write_page(chip, 0, 0x00, bytes(24, 0xff));
      board.write_page(chip, 1, 0x00, dimmed(40));
      return board.write_page(chip, 3, 0x00, {0x01});
    default:
      return board.light(chip, dimmed(28));
  }
}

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
  } else if (design_of(board, chip) == design::frames) {
    board.write_page(chip, choice <= 4 ? 0x0b : byte(3), choice <= 4 ? 0x09 : 0x24 + byte(144),
                     {byte(32)});
  } else if (design_of(board, chip) == design::scaled && choice <= 3) {
    board.write_page(chip, 4, 0, {static_cast<std::uint8_t>(byte(10) << 4 | 1)});
  } else if (design_of(board, chip) == design::tuned && choice <= 4) {
    board.write_page(chip, 3, 0x14, {byte(12)});
  } else if (design_of(board, chip) == design::outputs) {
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
                                              {part::is31fl3737b},
                                              {part::is31fl3731},
                                              {part::is31fl3741a},
                                              {part::snled27351},
                                              {part::is31fl3736b, part::is31fl3731},
                                              {part::is31fl3741, part::is31fl3235a}};
  board_spec board = board_of(boards[seed % boards.size()]);
  for (chip_spec& chip : board.chips) {
    chip.config.frames_start_random = false;
  }
  return board;
}

void play_random_traffic(traced_board& board, unsigned seed, picoseconds step) {
  for (std::size_t chip = 0; chip < board.sim.board().chips.size(); ++chip) {
    light_up(board, static_cast<int>(chip));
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
