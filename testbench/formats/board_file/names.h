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

using model::led_range;

// A name or a pattern, as model::led_grid reads them.
led_range parse_leds(std::string_view pattern, const model::part_info& part);
bool looks_like_leds(std::string_view word);  // of any part

const std::vector<std::string_view>& pin_names();  // in the order of chip_pin
void require_pin(chip_pin pin, const model::part_info& part);
bool read_level(word_reader& words);

const std::vector<std::string_view>& led_fault_names();  // in the order of led_fault

}  // namespace is31sim::scenario
