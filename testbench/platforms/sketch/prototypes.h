// From a sketch's tabs to one C++ source.
#pragma once

#include <string>
#include <vector>

namespace is31sim::sketch {

struct tab {
  std::string path;
  std::string text;  // every line ends in LF
};

// The tabs in turn after Arduino.h, with a declaration wherever a function is used above its
// definition. The compiler's messages and the debug information name the tabs' own lines.
std::string join_tabs(const std::vector<tab>& tabs);

}  // namespace is31sim::sketch
