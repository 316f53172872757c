// A chip of any class as a panel sees it: its LEDs, its flush, and what each PWM step costs.
#pragma once

#include "part_currents.h"
#include "pixels.h"

namespace is31 {

class panel_base;

namespace detail {

// Currents are counted in 1/32 uA, so that 32 bits hold 134 A.
constexpr uint32_t load_per_ua = 32;
constexpr uint32_t highest_load = 0xffffffff;

inline uint32_t saturating_add(uint32_t sum, uint32_t more) {
  return more > highest_load - sum ? highest_load : sum + more;
}
inline uint32_t saturating_subtract(uint32_t sum, uint32_t less) {
  return sum > less ? sum - less : 0;
}

// The last argument prefers the form with two numbers, where a class has both.
template <typename Chip>
auto set_pwm(Chip& chip, const led_place& at, uint8_t pwm, int) -> decltype(chip.set_led(1, 1, 1)) {
  return chip.set_led(at.first, at.second, pwm);
}
template <typename Chip>
bool set_pwm(Chip& chip, const led_place& at, uint8_t pwm, long) {
  return at.second == 0 && chip.set_led(at.first, pwm);
}
template <typename Chip>
auto pwm_of(const Chip& chip, const led_place& at, int) -> decltype(chip.led(1, 1)) {
  return chip.led(at.first, at.second);
}
template <typename Chip>
uint8_t pwm_of(const Chip& chip, const led_place& at, long) {
  return chip.led(at.first);
}

}  // namespace detail

class panel_chip {
 public:
  // The rest is for the current limit: REXT at its lowest, the highest global current that the
  // firmware sets, the number of LEDs that breathe or are drawn outside the panel, and the fewest
  // rows that set_rows() is given.
  template <typename Chip, typename = decltype(detail::current_of(static_cast<Chip*>(nullptr)))>
  panel_chip(Chip& chip, uint32_t rext_ohms = 0, uint8_t global_current = 255,
             uint16_t other_leds = 0, uint8_t scanned_rows = 0)
      : chip_(&chip),
        set_pwm_([](void* self, const led_place& at, uint8_t pwm) {
          return detail::set_pwm(*static_cast<Chip*>(self), at, pwm, 0);
        }),
        pwm_of_([](const void* self, const led_place& at) {
          return detail::pwm_of(*static_cast<const Chip*>(self), at, 0);
        }),
        flush_([](void* self) { return static_cast<Chip*>(self)->flush(); }) {
    const detail::part_current part = detail::current_of(&chip);
    if (!part.has_rext && global_current < least_row_current) {
      global_current = least_row_current;
    }
    weigh(part.millivolts, part.has_rext ? rext_ohms : 1000,
          part.has_global_current ? global_current : 256);
    if (scanned_rows != 0 && scanned_rows < part.rows) {
      step_load_ = static_cast<uint16_t>((load_of(part.rows) + scanned_rows - 1) / scanned_rows);
    }
    fixed_load_ = part.running_ua * detail::load_per_ua + load_of(255) * other_leds;
  }

 private:
  friend class panel_base;

  enum class sync : uint8_t { up_to_date, sending, failing };
  enum : uint16_t { least_rext_ohms = 1000, least_row_current = 3 };

  // Rounds up. An REXT that no part allows leaves the weight 0, which is unknown.
  void weigh(uint32_t millivolts, uint32_t ohms, uint16_t global_current) {
    if (ohms >= least_rext_ohms) {
      const uint32_t at_full = millivolts * (1000 * detail::load_per_ua / 256) / ohms + 1;
      step_load_ = static_cast<uint16_t>(at_full * global_current / 256 + 1);
    }
  }

  uint32_t load_of(uint8_t pwm) const { return uint32_t{step_load_} * pwm; }

  status flush() {
    const status result = flush_(chip_);
    if (result == status::ok) {
      sync_ = sync::up_to_date;
    } else if (sync_ != sync::failing) {
      sync_ = result == in_progress ? sync::sending : sync::failing;
    }
    return result;
  }

  void* chip_;
  bool (*set_pwm_)(void*, const led_place&, uint8_t);
  uint8_t (*pwm_of_)(const void*, const led_place&);
  status (*flush_)(void*);
  uint32_t fixed_load_ = 0;  // the chip itself, and the other LEDs at full
  uint32_t held_load_ = 0;   // the most that its pixels can draw until a flush succeeds
  uint16_t step_load_ = 0;   // of one PWM step of one LED
  sync sync_ = sync::up_to_date;
};

}  // namespace is31
