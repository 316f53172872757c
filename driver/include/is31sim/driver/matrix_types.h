// The settings and events of the matrix parts.
#pragma once

#include <stdint.h>

namespace is31 {

enum class matrix_pwm : uint8_t { khz_8_4, khz_4_2, khz_26_7, khz_2_1, khz_1_05 };

enum class sync_role : uint8_t { none, master, slave };

// What sets an LED's brightness while the engines run: its PWM value, or one of the three.
enum class engine : uint8_t { none, first, second, third };

// De-ghosting resistors: k0_5 is 0.5 kilohms. The 3733B has a choice of its own, of which 0.5 k
// and 32 k act only during blanking.
enum class resistor : uint8_t { none, k0_5, k1, k2, k4, k8, k16, k32 };
enum class pull_up_3733b : uint8_t { none, k0_5, k3 = 3, k4, k8, k16, k32 };
enum class pull_down_3733b : uint8_t { none, k0_5, k3 = 3, k68, k8, k16, k32 };

// What pulls INTB low. Join them with |.
enum interrupt_source : uint8_t {
  on_open_led = 1 << 0,
  on_shorted_led = 1 << 1,
  on_breath_end = 1 << 2,
  release_after_8ms = 1 << 3,  // else INTB stays low until read_events()
};

struct events {
  uint8_t flags = 0;

  bool open_led() const { return (flags & on_open_led) != 0; }
  bool shorted_led() const { return (flags & on_shorted_led) != 0; }
  bool finished(engine which) const {
    return which != engine::none && (flags & (2U << static_cast<uint8_t>(which))) != 0;
  }
};

namespace detail {

// A slot is at most this many times as long as at 8.4 kHz.
constexpr uint8_t slowdown(matrix_pwm frequency) {
  return frequency == matrix_pwm::khz_1_05  ? 8
         : frequency == matrix_pwm::khz_2_1 ? 4
         : frequency == matrix_pwm::khz_4_2 ? 2
                                            : 1;
}

}  // namespace detail
}  // namespace is31
