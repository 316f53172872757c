// Names of parts and LEDs are matched in any letter case.
#pragma once

#include <algorithm>
#include <cctype>
#include <string_view>

namespace is31sim::model {

inline bool same_letters(std::string_view left, std::string_view right) {
  return std::equal(
      left.begin(), left.end(), right.begin(), right.end(),
      [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); });
}

}  // namespace is31sim::model
