// How a chip's LEDs are laid out and labelled, in the terminal and on the page.
#pragma once

#include <string>

#include "models/chips/common/parts.h"

namespace is31sim::report {

// A part with one long row is folded into two.
inline int grid_width(const model::part_info& part) {
  return part.leds.has_rows() ? part.leds.columns.count : (part.led_count() + 1) / 2;
}

inline int grid_height(const model::part_info& part) {
  return part.leds.has_rows() ? part.leds.rows.count : 2;
}

// The row's own name, or else that of its first LED. `row` counts from 0.
inline std::string row_label(const model::part_info& part, int row) {
  return part.leds.has_rows() ? std::string{part.leds.rows.prefix} + std::to_string(row + 1)
                              : model::led_name(part, row * grid_width(part));
}

}  // namespace is31sim::report
