#include <fmt/format.h>
#include <zephyr/drivers/gpio.h>

#include <algorithm>
#include <map>
#include <vector>

#include "testbench/platforms/runtime/gpio_pin.h"
#include "testbench/platforms/runtime/platform.h"

namespace {

using is31sim::platforms::gpio_pin;

constexpr int pins_per_port = 32;

struct port_state {
  gpio_port_pins_t active_low = 0;
  std::vector<gpio_callback*> callbacks;
};

port_state& state_of(const device* port) {
  return is31sim::platforms::board_state<std::map<const device*, port_state>>()[port];
}

bool is_active_low(const device* port, gpio_pin_t pin) {
  return IS_BIT_SET(state_of(port).active_low, pin % pins_per_port);
}

// A port is named by its label: gpio0, or gpiob on an STM32.
gpio_pin& pin_of(const device* port, gpio_pin_t pin) {
  const std::string_view label = port->name;
  const char bank = static_cast<char>(toupper(label.back()));
  return gpio_pin::named({fmt::format("{}.{}", label, pin), fmt::format("P{}.{}", bank, pin),
                          fmt::format("P{}.{:02}", bank, pin), fmt::format("P{}{}", bank, pin),
                          std::to_string(pin)});
}

void call_handlers(const device* port, gpio_pin_t pin) {
  const std::vector<gpio_callback*> callbacks = state_of(port).callbacks;  // one may remove itself
  for (gpio_callback* callback : callbacks) {
    if (IS_BIT_SET(callback->pin_mask, pin)) {
      callback->handler(port, callback, BIT(pin));
    }
  }
}

}  // namespace

int gpio_pin_configure(const device* port, gpio_pin_t pin, gpio_flags_t flags) {
  if (pin >= pins_per_port) {
    return -EINVAL;
  }
  const auto has = [flags](gpio_flags_t flag) { return (flags & flag) != 0; };
  WRITE_BIT(state_of(port).active_low, pin, has(GPIO_ACTIVE_LOW));
  gpio_pin& line = pin_of(port, pin);
  if (!has(GPIO_OUTPUT)) {
    const auto unless_up = has(GPIO_PULL_DOWN) ? gpio_pin::pull::down : gpio_pin::pull::none;
    line.make_input(has(GPIO_PULL_UP) ? gpio_pin::pull::up : unless_up);
    return 0;
  }
  if (has(GPIO_OUTPUT_INIT_LOW | GPIO_OUTPUT_INIT_HIGH)) {
    line.write(has(GPIO_OUTPUT_INIT_HIGH) !=
               (has(GPIO_OUTPUT_INIT_LOGICAL) && has(GPIO_ACTIVE_LOW)));
  }
  line.make_output();
  return 0;
}

int gpio_pin_set_raw(const device* port, gpio_pin_t pin, int level) {
  pin_of(port, pin).write(level != 0);
  return 0;
}

int gpio_pin_set(const device* port, gpio_pin_t pin, int value) {
  return gpio_pin_set_raw(port, pin, (value != 0) != is_active_low(port, pin));
}

int gpio_pin_get_raw(const device* port, gpio_pin_t pin) { return pin_of(port, pin).read(); }

int gpio_pin_get(const device* port, gpio_pin_t pin) {
  return pin_of(port, pin).read() != is_active_low(port, pin);
}

int gpio_pin_toggle(const device* port, gpio_pin_t pin) {
  return gpio_pin_set_raw(port, pin, !pin_of(port, pin).latch());
}

int gpio_pin_interrupt_configure(const device* port, gpio_pin_t pin, gpio_flags_t flags) {
  if (pin >= pins_per_port) {
    return -EINVAL;
  }
  gpio_pin& line = pin_of(port, pin);
  if ((flags & GPIO_INT_ENABLE) == 0) {
    line.ignore_edges();
    return 0;
  }
  bool on_high = (flags & GPIO_INT_HIGH_1) != 0;
  bool on_low = (flags & GPIO_INT_LOW_0) != 0;
  if ((flags & GPIO_INT_LEVELS_LOGICAL) != 0 && is_active_low(port, pin)) {
    std::swap(on_high, on_low);
  }
  line.on_edge(on_high, on_low, [=](bool) { call_handlers(port, pin); });
  if ((flags & GPIO_INT_EDGE) == 0 && line.read() == on_high) {
    is31sim::platforms::start_timer({}, [=] { call_handlers(port, pin); });
  }
  return 0;
}

void gpio_init_callback(gpio_callback* callback, gpio_callback_handler_t handler,
                        gpio_port_pins_t pins) {
  *callback = {handler, pins};
}

int gpio_add_callback(const device* port, gpio_callback* callback) {
  gpio_remove_callback(port, callback);
  state_of(port).callbacks.push_back(callback);
  return 0;
}

int gpio_remove_callback(const device* port, gpio_callback* callback) {
  auto& callbacks = state_of(port).callbacks;
  const auto found = std::find(callbacks.begin(), callbacks.end(), callback);
  if (found == callbacks.end()) {
    return -EINVAL;
  }
  callbacks.erase(found);
  return 0;
}
