// Many keyboards in parallel, with one line for each.
#pragma once

#include <vector>

#include "testbench/platforms/qmk/check/keyboard_folder.h"
#include "testbench/session/common_options.h"

namespace is31sim::qmk {

// Returns the exit status.
int check_many(const std::vector<keyboard_folder>& keyboards,
               const session::common_options& options);

}  // namespace is31sim::qmk
