#include "models/chips/common/output_pins.h"

#include "models/chips/common/letters.h"

namespace is31sim::model {

int output_pins::add_group(std::string_view prefix, int pin_count) {
  groups.push_back({prefix, pin_count, count()});
  return groups.back().first;
}

pin_group output_pins::group(std::string_view prefix) const {
  for (const pin_group& each : groups) {
    if (each.prefix == prefix) {
      return each;
    }
  }
  return {prefix};
}

std::string output_pins::name(int pin) const {
  for (const pin_group& each : groups) {
    if (pin < each.first + each.count) {
      return std::string{each.prefix} + std::to_string(pin - each.first + 1);
    }
  }
  return {};
}

std::optional<int> output_pins::find(std::string_view wanted) const {
  for (int pin = 0; pin < count(); ++pin) {
    if (same_letters(name(pin), wanted)) {
      return pin;
    }
  }
  return std::nullopt;
}

pin_set output_pins::row_pins() const {
  pin_set all = 0;
  for (const pin_set row : of_row) {
    all |= row;
  }
  return all;
}

}  // namespace is31sim::model
