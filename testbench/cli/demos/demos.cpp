#include "testbench/cli/demos/demos.h"

#include <initializer_list>

#include "testbench/cli/demos/programs.h"

namespace is31sim::demos {
namespace {

board_spec board_of(part id, std::initializer_list<int> addresses) {
  board_spec board;
  for (const int address : addresses) {
    chip_spec chip;
    chip.id = id;
    chip.address = address;
    board.add_chip(chip);
  }
  board.bus.clock_hz = 400e3;
  return board;
}

}  // namespace

const std::vector<demo>& all() {
  static const std::vector<demo> table = {
      {"heart", "a shaded heart fades in among breathing stars", board_of(part::is31fl3733, {0x50}),
       draw_heart},
      {"breathe", "three breath programs at 26.7 kHz, each ending in an interrupt",
       board_of(part::is31fl3737b, {0x55}), breathe_three_ways},
      {"gamma", "a gamma-corrected ramp, faded by the global current",
       board_of(part::is32fl3738, {0x50}), fade_with_gamma},
      {"sync", "a wave runs across two chips that scan in step",
       board_of(part::is31fl3733b, {0x50, 0x53}), scroll_in_sync},
      {"faults", "finds an open and a shorted LED, and draws cross-hairs on them",
       board_of(part::is31fl3737, {0x50}), find_faults},
      {"recover", "a picture outlives both shutdowns, a lost byte and a power cycle",
       board_of(part::is31fl3733, {0x50}), shut_down_and_recover},
      {"bar", "a bar graph on 28 outputs, in four current scales",
       board_of(part::is31fl3235a, {0x3c}), fill_bar},
      {"movie", "the chip plays frames by itself, rests, and blinks an LED",
       board_of(part::is31fl3731, {0x74}), play_movie},
      {"scaling", "white balance by each LED's scale, on six of nine rows",
       board_of(part::is31fl3741a, {0x30}), balance_by_scaling},
      {"rows", "white balance by each row's current, and a sleep",
       board_of(part::snled27351, {0x74}), balance_by_rows},
  };
  return table;
}

}  // namespace is31sim::demos
