// How the five matrix parts differ.
#pragma once

#include "matrix_types.h"

namespace is31 {
namespace detail {

struct part_3733 {
  using pull_up = resistor;
  using pull_down = resistor;
  static constexpr uint8_t sw_count = 12;
  static constexpr uint8_t cs_count = 16;
  static constexpr uint8_t address_pins = 2;
  static constexpr uint8_t cells_a_side = 1;  // an LED is a square of cells
  static constexpr uint8_t bonded = 0xff;
  static constexpr bool has_pwm_frequency = false;
  static constexpr bool has_iicrst = true;

  // Of the LED's first cell, from a CS number that starts at 0.
  static constexpr uint8_t column(uint8_t cs) { return cs; }
};

struct part_3733b : part_3733 {
  using pull_up = pull_up_3733b;
  using pull_down = pull_down_3733b;
  static constexpr bool has_pwm_frequency = true;
};

struct part_3737 : part_3733 {
  static constexpr uint8_t cs_count = 12;
  static constexpr uint8_t address_pins = 1;
  static constexpr uint8_t bonded = 0x3f;
  static constexpr uint8_t column(uint8_t cs) { return cs < 6 ? cs : static_cast<uint8_t>(cs + 2); }
};

struct part_3737b : part_3737 {
  static constexpr bool has_pwm_frequency = true;
};

struct part_3738 : part_3733 {
  static constexpr uint8_t sw_count = 6;
  static constexpr uint8_t cs_count = 8;
  static constexpr uint8_t address_pins = 1;
  static constexpr uint8_t cells_a_side = 2;
  static constexpr bool has_iicrst = false;
  static constexpr uint8_t column(uint8_t cs) { return static_cast<uint8_t>(2 * cs); }
};

}  // namespace detail
}  // namespace is31
