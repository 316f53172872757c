// Auto-breath programs in milliseconds, and their register codes.
#pragma once

#include <stdint.h>

namespace is31 {

// What sets an LED's brightness while the engines run: its PWM value, or one of the three.
enum class engine : uint8_t { none, first, second, third };

enum class breath_phase : uint8_t { rise, hold, fall, off };

// The chip has only 210 ms times a power of two, scaled by the PWM frequency. Each time becomes
// the nearest of those; nearest_breath() tells which.
struct breath {
  enum : uint16_t { endless = 0, most_loops = 4095 };

  constexpr breath(uint32_t rise, uint32_t hold, uint32_t fall, uint32_t off,
                   uint16_t loop_count = endless)
      : rise_ms(rise), hold_ms(hold), fall_ms(fall), off_ms(off), loops(loop_count) {}

  uint32_t rise_ms;
  uint32_t hold_ms;
  uint32_t fall_ms;
  uint32_t off_ms;
  uint16_t loops;  // counted at the end of each fall
  breath_phase first_phase = breath_phase::rise;
  bool ends_lit = false;  // after the last loop: one more pause and rise, then it stays on
};

namespace detail {

struct breath_codes {
  enum : uint8_t { register_count = 4 };

  // `unit_ms` is the shortest time at this PWM frequency.
  breath_codes(const breath& program, uint16_t unit_ms, bool needs_off_time)
      : rise(doublings(program.rise_ms, unit_ms, 7)),
        hold(pause_code(program.hold_ms, unit_ms, 8)),
        fall(doublings(program.fall_ms, unit_ms, 7)),
        off(pause_code(program.off_ms, unit_ms, 10)) {
    if (needs_off_time && off == 0) {
      off = 1;
    }
  }

  static uint32_t ramp_ms(uint8_t code, uint16_t unit_ms) { return uint32_t{unit_ms} << code; }
  static uint32_t pause_ms(uint8_t code, uint16_t unit_ms) {
    return code == 0 ? 0 : uint32_t{unit_ms} << (code - 1);
  }

  static uint8_t doublings(uint32_t ms, uint16_t unit_ms, uint8_t most) {
    uint8_t count = 0;
    for (uint32_t midpoint = unit_ms + unit_ms / 2U; count < most && ms > midpoint; midpoint *= 2) {
      ++count;
    }
    return count;
  }

  static uint8_t pause_code(uint32_t ms, uint16_t unit_ms, uint8_t highest) {
    if (ms < unit_ms / 2U) {
      return 0;
    }
    return static_cast<uint8_t>(1 + doublings(ms, unit_ms, static_cast<uint8_t>(highest - 1)));
  }

  uint8_t rise, hold, fall, off;
};

}  // namespace detail
}  // namespace is31
