#pragma once

#include <string>

#include "testbench/cli/size/board_sizing.h"

namespace is31sim::sizing {

// For a terminal. Limits are rounded to their safe side.
std::string sizing_text(const board_sizing& sized);

std::string sizing_json(const board_sizing& sized);

}  // namespace is31sim::sizing
