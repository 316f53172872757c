// Where each LED is drawn.
#pragma once

#include <array>
#include <optional>

#include "testbench/platforms/qmk/check/keyboard.h"

namespace is31sim::qmk {

// The "matrix" of a key or an LED in the JSON.
std::optional<std::array<int, 2>> switch_of(const json_value& entry);

// Gives each LED its pixel's place, size and label.
void lay_out_keys(keyboard& read);

}  // namespace is31sim::qmk
