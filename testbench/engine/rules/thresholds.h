// Limits that the rules judge by, and that `is31sim size` therefore sizes for.
#pragma once

#include "models/chips/common/parts.h"

namespace is31sim::rules {

inline constexpr double audible_below_hz = 20e3;

// The top of the datasheet's range, which it gives for the usual REXT.
inline double highest_cell_ma(const model::part_info& part) {
  return part.full_scale.maximum * part.full_scale_ma(part.default_rext_ohms);
}

}  // namespace is31sim::rules
