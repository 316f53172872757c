// The parts of a board file that describe its LEDs.
#pragma once

#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/engine/simulation/board_spec.h"
#include "testbench/formats/board_file/toml_field.h"

namespace is31sim::scenario {

std::vector<colour_spec> read_colours(const toml_field& root);

// A chip's `leds`, as chip_spec::led_colours. It may add everyday colours to `colours`.
std::vector<int> read_led_colours(const toml_field& table, const model::part_info& part,
                                  std::vector<colour_spec>& colours);

void read_pixels(const toml_field& root, board_spec& board);

}  // namespace is31sim::scenario
