// What is on each key, by the base layer of the default keymap.
#pragma once

#include <string>
#include <vector>

#include "testbench/platforms/qmk/check/keyboard_folder.h"

namespace is31sim::qmk {

struct key_labels {
  std::string layout;               // as the keymap calls it
  std::vector<std::string> labels;  // in the order of that layout's keys
  std::string file;
};

// Empty if there is no such keymap, or it cannot be read.
key_labels default_labels(const keyboard_folder& folder);

}  // namespace is31sim::qmk
