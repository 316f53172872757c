// What users call the things on a board. The parsers throw text::input_error with no location.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/engine/simulation/stimulus.h"
#include "testbench/formats/board_file/words.h"

namespace is31sim::scenario {

int parse_chip_name(std::string_view name, const board_spec& board);
int read_chip_name(word_reader& words, const board_spec& board);  // it may hold blanks

// Pin numbers from 1, both ends included.
struct pin_range {
  int first = 1;
  int last = 1;
};

// A rectangle of LEDs. A 3235A's outputs are the CS of SW 1.
struct led_range {
  pin_range sw, cs;

  std::vector<int> leds(const model::part_info& part) const;
};

// "SW3.CS5", "SW1.*", "SW7-12.CS1-16", "OUT4", "OUT1-9" or "*".
led_range parse_leds(std::string_view pattern, const model::part_info& part);
bool looks_like_leds(std::string_view word);

const std::vector<std::string_view>& pin_names();  // in the order of chip_pin
void require_pin(chip_pin pin, const model::part_info& part);
bool read_level(word_reader& words);

const std::vector<std::string_view>& led_fault_names();  // in the order of led_fault

}  // namespace is31sim::scenario
