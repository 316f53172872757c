// Auto-breath programs in milliseconds, and their register codes.
#pragma once

#include "matrix_types.h"

namespace is31 {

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

class breath_codes {
 public:
  enum : uint8_t { register_count = 4 };

  breath_codes(const breath& program, matrix_pwm frequency)
      : program_(program),
        unit_ms_(frequency == matrix_pwm::khz_26_7 ? 70 : 210 * slowdown(frequency)),
        rise_(doublings(program.rise_ms, 7)),
        hold_(pause_code(program.hold_ms, 8)),
        fall_(doublings(program.fall_ms, 7)),
        off_(pause_code(program.off_ms, 10)) {
    if (frequency == matrix_pwm::khz_26_7 && off_ == 0) {
      off_ = 1;  // the datasheet forbids 0 at this frequency
    }
  }

  void store(uint8_t* registers) const {
    registers[0] = static_cast<uint8_t>(rise_ << 5 | hold_ << 1);
    registers[1] = static_cast<uint8_t>(fall_ << 5 | off_ << 1);
    registers[2] =
        static_cast<uint8_t>((program_.ends_lit ? 0x40 : 0) |
                             static_cast<uint8_t>(program_.first_phase) << 4 | program_.loops >> 8);
    registers[3] = static_cast<uint8_t>(program_.loops);
  }

  // For an engine that is not wanted: valid at every frequency, and endless, so it raises nothing.
  static void store_idle(uint8_t* registers) {
    registers[0] = registers[2] = registers[3] = 0;
    registers[1] = 1 << 1;
  }

  breath as_run() const {
    breath actual(ramp_ms(rise_), pause_ms(hold_), ramp_ms(fall_), pause_ms(off_), program_.loops);
    actual.first_phase = program_.first_phase;
    actual.ends_lit = program_.ends_lit;
    return actual;
  }

 private:
  uint32_t ramp_ms(uint8_t code) const { return uint32_t{unit_ms_} << code; }
  uint32_t pause_ms(uint8_t code) const { return code == 0 ? 0 : ramp_ms(code) / 2; }

  uint8_t doublings(uint32_t ms, uint8_t most) const {
    uint8_t count = 0;
    for (uint32_t midpoint = unit_ms_ * 3U / 2; count < most && ms > midpoint; midpoint *= 2) {
      ++count;
    }
    return count;
  }

  uint8_t pause_code(uint32_t ms, uint8_t highest) const {
    if (ms < unit_ms_ / 2U) {
      return 0;
    }
    return static_cast<uint8_t>(1 + doublings(ms, static_cast<uint8_t>(highest - 1)));
  }

  const breath& program_;
  uint16_t unit_ms_;  // the shortest time at this frequency
  uint8_t rise_, hold_, fall_, off_;
};

}  // namespace detail
}  // namespace is31
