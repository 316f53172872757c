#include "models/devices/device_parts.h"

#include <strings.h>

#include "models/i2c/transaction.h"

namespace is31sim::model {

const std::vector<device_part>& all_device_parts() {
  static const std::vector<device_part> table{
      {"TCA9548A", 0x70},          {"PCA9548A", 0x70},           {"24C02", 0x50, 256, 8},
      {"24C04", 0x50, 512, 16},    {"24C08", 0x50, 1024, 16},    {"24C16", 0x50, 2048, 16},
      {"24C32", 0x50, 4096, 32},   {"24C64", 0x50, 8192, 32},    {"24C128", 0x50, 16384, 64},
      {"24C256", 0x50, 32768, 64}, {"24C512", 0x50, 65536, 128},
  };
  return table;
}

const device_part* find_device_part(std::string_view name) {
  for (const device_part& each : all_device_parts()) {
    if (each.name.size() == name.size() &&
        strncasecmp(each.name.data(), name.data(), name.size()) == 0) {
      return &each;
    }
  }
  return nullptr;
}

std::vector<int> device_part::addresses() const {
  constexpr int pin_settings = 8;
  std::vector<int> all;
  for (int pins = 0; pins < pin_settings; pins += address_span()) {
    all.push_back(first_address + pins);
  }
  return all;
}

std::string device_part::address_problem(int address) const {
  std::string possible;
  for (const int each : addresses()) {
    if (each == address) {
      return {};
    }
    possible += (possible.empty() ? "" : ", ") + hex_address(each);
  }
  return "a " + std::string(name) + " cannot be at " + hex_address(address) + "; its pins give " +
         possible;
}

}  // namespace is31sim::model
