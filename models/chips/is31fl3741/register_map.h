// The registers of the IS31FL3741, and the size of its matrix.
#pragma once

#include <cstdint>

#include "models/chips/common/registers.h"

namespace is31sim::model::is31fl3741 {

inline constexpr int sw_pins = 9;
inline constexpr int cs_pins = 39;

inline constexpr int scaling_page_offset = 2;  // from a cell's PWM byte to its scaling byte
inline constexpr int function_page = 4;

namespace reg {
inline constexpr std::uint8_t configuration = 0x00, results = 0x03, frequency = 0x36;
inline constexpr std::uint8_t interrupt_status = 0xf1, id = 0xfc, page_select = 0xfd, unlock = 0xfe;
}  // namespace reg

inline constexpr int result_registers_a_row = 5;
inline constexpr std::uint8_t unlock_key = 0xc5, reset_key = 0xae;
inline constexpr std::uint8_t pulls_at_reset = 0x55;

// The PWM bytes of CS1 to CS30 come first, row after row, and then those of CS31 to CS39.
inline constexpr int left_columns = 30;
constexpr register_place pwm_place(int row, int column) {
  constexpr int first_page_bytes = 180;
  const int byte = column < left_columns ? row * left_columns + column
                                         : sw_pins * left_columns + row * (cs_pins - left_columns) +
                                               column - left_columns;
  return {byte / first_page_bytes, static_cast<std::uint8_t>(byte % first_page_bytes)};
}

register_map make_register_map(bool has_pfs);

}  // namespace is31sim::model::is31fl3741
