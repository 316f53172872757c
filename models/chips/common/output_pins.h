// The pins that a part's LEDs are soldered to, and which of them the scan drives.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/capacity.h"

namespace is31sim::model {

// Pins named by a prefix and a number from 1.
struct pin_group {
  std::string_view prefix;
  int count = 0;
  int first = 0;  // among all of the part's output pins
};

// Pins are numbered from 0, group after group. In a charlieplexed matrix one pin serves a row in
// one slot and a cell in others.
struct output_pins {
  std::vector<pin_group> groups;
  std::vector<pin_set> of_row;  // they conduct for the whole of the row's slot
  std::vector<int> of_cell;     // it conducts for the cell's pulse; -1 for none
  bool cells_sink = false;      // a cell's pin goes low and a row's high; else the reverse
  bool float_when_off = false;  // else a pin that does not conduct shows the other level

  // Returns the number of the group's first pin.
  int add_group(std::string_view prefix, int pin_count);
  pin_group group(std::string_view prefix) const;  // of no pins, if the part has no such group
  int count() const { return groups.empty() ? 0 : groups.back().first + groups.back().count; }
  std::string name(int pin) const;
  pin_set row_pins() const;

  std::optional<int> find(std::string_view wanted) const;  // in any letter case

  // The pins that are high while these conduct, for a reader that knows only two levels.
  pin_set high_pins(pin_set conducting) const {
    return conducting ^ (cells_sink ? ~row_pins() : row_pins());
  }
};

}  // namespace is31sim::model
