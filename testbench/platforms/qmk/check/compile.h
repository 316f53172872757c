// Compiles a keyboard's table with QMK's driver, as a small shared library.
#pragma once

#include <string>
#include <vector>

#include "testbench/platforms/qmk/check/keyboard_folder.h"

namespace is31sim::qmk {

struct compiled_keyboard {
  std::string library;  // its bytes
  std::vector<std::string> inputs;
};

// From the cache, if nothing has changed. Throws text::input_error and text::output_error.
compiled_keyboard compile(const keyboard_settings& settings);

}  // namespace is31sim::qmk
