// The parts, other than LED drivers, that a bus can have.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace is31sim::model {

struct device_part {
  std::string_view name;
  int first_address;  // with its three address pins low
  // An EEPROM's; 0 for a switch.
  int memory_bytes = 0;
  int page_bytes = 0;

  bool is_switch() const { return memory_bytes == 0; }
  // Up to the 24C16, the bits of a word address above the eighth take the place of address pins.
  int word_address_bytes() const { return memory_bytes > 2048 ? 2 : 1; }
  int address_span() const {
    return word_address_bytes() == 1 && !is_switch() ? memory_bytes / 256 : 1;
  }

  std::vector<int> addresses() const;  // that its pins can give
  // Empty if that is one of them; else why not.
  std::string address_problem(int address) const;
};

const std::vector<device_part>& all_device_parts();
const device_part* find_device_part(std::string_view name);  // in any letter case; or null

}  // namespace is31sim::model
