// The bus that a platform's name for an I2C controller stands for.
#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace is31sim::platforms {

// The number that the name ends in: 2 for "I2CD2" or "lpi2c2", and none for "arduino_i2c".
inline std::optional<int> controller_number(std::string_view name) {
  const std::string_view digits = name.substr(name.find_last_not_of("0123456789") + 1);
  int number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc{}) {
    return std::nullopt;
  }
  return number;
}

}  // namespace is31sim::platforms
