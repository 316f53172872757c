// What detect_faults() found on a part with one result bit for each LED.
#pragma once

#include "shadow.h"

namespace is31 {

// Rows and columns count from 1. A position with no LED fitted counts as open.
template <uint8_t Rows, uint8_t Columns>
struct led_faults {
  static constexpr uint8_t row_bytes = (Columns + 7) / 8;

  led_faults() { detail::zero(*this); }

  bool is_open(uint8_t row, uint8_t column) const { return has(open_bits, row, column); }
  bool is_shorted(uint8_t row, uint8_t column) const { return has(short_bits, row, column); }

  bool any() const {
    uint8_t all = 0;
    for (uint8_t index = 0; index < Rows * row_bytes; ++index) {
      all |= open_bits[index] | short_bits[index];
    }
    return all != 0;
  }

  // As the chip gives them: each row begins a new byte.
  uint8_t open_bits[Rows * row_bytes];
  uint8_t short_bits[Rows * row_bytes];

 private:
  static bool has(const uint8_t* bits, uint8_t row, uint8_t column) {
    return row >= 1 && row <= Rows && column >= 1 && column <= Columns &&
           detail::flag_at(bits + (row - 1) * row_bytes, static_cast<uint8_t>(column - 1));
  }
};

}  // namespace is31
