// The led-table rules.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "testbench/platforms/qmk/check/keyboard.h"

namespace is31sim::qmk {

struct table_mistake {
  std::string rule;
  std::optional<int> chip;
  text::source_location where;
  std::string what;
  std::string fix;
};

// For each LED whose row has its colours in another order than most: the colour that each of the
// row's three really is.
std::map<int, std::array<int, 3>> swapped_colours(const keyboard& checked);

std::vector<table_mistake> mistakes_in_table(const keyboard& checked);

}  // namespace is31sim::qmk
