// The registers of the SNLED27351, as its public drivers use them.
#pragma once

#include <cstdint>

namespace is31sim::model::snled27351 {

inline constexpr int cb_pins = 12;
inline constexpr int ca_pins = 16;

inline constexpr int switch_page = 0, pwm_page = 1, function_page = 3, current_page = 4;

namespace reg {
inline constexpr std::uint8_t open_results = 0x18, short_results = 0x30;
inline constexpr std::uint8_t configuration = 0x00, thermal_flag = 0x12, pulls = 0x13,
                              scan_phase = 0x14, test_choice = 0x17, test_duty = 0x18,
                              test_done = 0x19, sleep = 0x1a;
inline constexpr std::uint8_t page_select = 0xfd;
}  // namespace reg

}  // namespace is31sim::model::snled27351
