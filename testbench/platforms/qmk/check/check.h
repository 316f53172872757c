// `is31sim qmk`: checks one keyboard, or all under some folders.
#pragma once

#include <string>
#include <vector>

#include "testbench/platforms/qmk/check/keyboard_run.h"

namespace is31sim::qmk {

struct request {
  std::vector<std::string> folders;
  std::string board_file;  // to write
  firmware_maker firmware;
};

// Returns the exit status. Throws text::input_error and text::output_error.
int check(const request& wanted, const session::common_options& options);

}  // namespace is31sim::qmk
