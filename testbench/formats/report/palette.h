#pragma once

#include <cstdint>
#include <optional>

#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::report {

// 0xRRGGBB at full brightness: the colour's own, else what its name suggests, else amber. Empty
// where the board has no LED.
std::optional<std::uint32_t> led_rgb(const board_spec& board, led_ref led);

}  // namespace is31sim::report
