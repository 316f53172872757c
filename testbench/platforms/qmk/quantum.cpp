// Pins, timers, and the hooks that a keyboard may replace.
#include <string>

#include "testbench/platforms/runtime/gpio_pin.h"
#include "testbench/platforms/runtime/platform.h"

// Last, because of its many short macros.
#include <quantum.h>

namespace {

using is31sim::platforms::gpio_pin;

gpio_pin& qmk_pin(pin_t pin) {
  if (pin >= GP0) {
    const std::string number = std::to_string(pin - GP0);
    return gpio_pin::named({"GP" + number, number});
  }
  const std::string name = static_cast<char>('A' + pin / 16) + std::to_string(pin % 16);
  return gpio_pin::named({name, "P" + name});
}

struct millisecond_timer {
  uint64_t cleared_at_ns = 0;
};

uint64_t& timer_origin() {
  return is31sim::platforms::board_state<millisecond_timer>().cleared_at_ns;
}

}  // namespace

void gpio_set_pin_input(pin_t pin) { qmk_pin(pin).make_input(gpio_pin::pull::none); }
void gpio_set_pin_input_high(pin_t pin) { qmk_pin(pin).make_input(gpio_pin::pull::up); }
void gpio_set_pin_input_low(pin_t pin) { qmk_pin(pin).make_input(gpio_pin::pull::down); }
void gpio_set_pin_output(pin_t pin) { qmk_pin(pin).make_output(); }
void gpio_write_pin(pin_t pin, bool level) { qmk_pin(pin).write(level); }
void gpio_toggle_pin(pin_t pin) { qmk_pin(pin).write(!qmk_pin(pin).latch()); }
bool gpio_read_pin(pin_t pin) { return qmk_pin(pin).read(); }

void timer_clear() { timer_origin() = is31sim_now_ns(); }
uint32_t timer_read32() { return (is31sim_now_ns() - timer_origin()) / 1'000'000; }

uint8_t get_highest_layer(layer_state_t state) {
  return state == 0 ? 0 : 31 - __builtin_clz(state);
}

#define REPLACEABLE __attribute__((weak))
REPLACEABLE layer_state_t layer_state = 0;
REPLACEABLE layer_state_t default_layer_state = 0;
REPLACEABLE led_t host_keyboard_led_state() { return {}; }

REPLACEABLE void keyboard_pre_init_kb() { keyboard_pre_init_user(); }
REPLACEABLE void keyboard_pre_init_user() {}
REPLACEABLE void matrix_init_kb() { matrix_init_user(); }
REPLACEABLE void matrix_init_user() {}
REPLACEABLE void keyboard_post_init_kb() { keyboard_post_init_user(); }
REPLACEABLE void keyboard_post_init_user() {}
REPLACEABLE bool led_update_user(led_t /*state*/) { return true; }
REPLACEABLE bool process_record_user(uint16_t /*keycode*/, keyrecord_t* /*record*/) { return true; }
REPLACEABLE layer_state_t layer_state_set_user(layer_state_t state) { return state; }
REPLACEABLE bool rgb_matrix_indicators_user() { return true; }
REPLACEABLE bool rgb_matrix_indicators_advanced_user(uint8_t /*first*/, uint8_t /*end*/) {
  return true;
}
REPLACEABLE bool led_matrix_indicators_user() { return true; }
