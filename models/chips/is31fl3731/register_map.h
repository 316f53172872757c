// The registers of the IS31FL3731, and the size of its matrix.
#pragma once

#include <cstdint>

namespace is31sim::model::is31fl3731 {

inline constexpr int slot_count = 9;
inline constexpr int leds_a_slot = 16;  // eight in each of the two matrices
inline constexpr int led_count = slot_count * leds_a_slot;

inline constexpr int frame_count = 8;  // the pages from 0
inline constexpr int function_page = 0x0b;

namespace reg {
inline constexpr std::uint8_t on_off = 0x00, blink = 0x12, pwm = 0x24, frame_end = 0xb4;
inline constexpr std::uint8_t mode = 0x00, picture = 0x01, play_length = 0x02, frame_time = 0x03,
                              display_option = 0x05, audio_sync = 0x06, frame_state = 0x07,
                              fade_times = 0x08, breath = 0x09, shutdown = 0x0a;
inline constexpr std::uint8_t page_select = 0xfd;
}  // namespace reg

}  // namespace is31sim::model::is31fl3731
