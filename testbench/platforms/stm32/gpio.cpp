#include <is31sim/stm32_gpio.h>

#include <string>

#include "testbench/platforms/runtime/gpio_pin.h"

GPIO_TypeDef is31sim_stm32_ports[9] = {{'A'}, {'B'}, {'C'}, {'D'}, {'E'},
                                       {'F'}, {'G'}, {'H'}, {'I'}};

namespace {

using is31sim::platforms::gpio_pin;

template <typename Action>
void for_each_pin(const GPIO_TypeDef* port, uint32_t pins, Action act) {
  for (int number = 0; number < 16; ++number) {
    if ((pins >> number & 1) != 0) {
      const std::string name = port->is31sim_letter + std::to_string(number);
      act(gpio_pin::named({"P" + name, name}), 1 << number);
    }
  }
}

void configure(gpio_pin& pin, uint16_t mask, const GPIO_InitTypeDef& settings) {
  pin.ignore_edges();
  if (settings.Mode == GPIO_MODE_OUTPUT_PP || settings.Mode == GPIO_MODE_OUTPUT_OD) {
    pin.make_output();
    return;
  }
  constexpr gpio_pin::pull pulls[] = {gpio_pin::pull::none, gpio_pin::pull::up,
                                      gpio_pin::pull::down};
  pin.make_input(pulls[settings.Pull % std::size(pulls)]);
  if (settings.Mode >= GPIO_MODE_IT_RISING) {
    pin.on_edge(settings.Mode != GPIO_MODE_IT_FALLING, settings.Mode != GPIO_MODE_IT_RISING,
                [mask](bool level) {
                  HAL_GPIO_EXTI_Callback(mask);
                  (level ? HAL_GPIO_EXTI_Rising_Callback : HAL_GPIO_EXTI_Falling_Callback)(mask);
                });
  }
}

void write_pin(gpio_pin& pin, bool level) {
  pin.write(level);
  if (!pin.is_configured()) {
    pin.make_output();
  }
}

}  // namespace

void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* settings) {
  for_each_pin(port, settings->Pin,
               [&](gpio_pin& pin, uint16_t mask) { configure(pin, mask, *settings); });
}

void HAL_GPIO_DeInit(GPIO_TypeDef* port, uint32_t pins) {
  const GPIO_InitTypeDef floating{pins, GPIO_MODE_ANALOG, GPIO_NOPULL, 0, 0};
  HAL_GPIO_Init(port, &floating);
}

void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState level) {
  for_each_pin(port, pins,
               [&](gpio_pin& pin, uint16_t) { write_pin(pin, level != GPIO_PIN_RESET); });
}

void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins) {
  for_each_pin(port, pins, [](gpio_pin& pin, uint16_t) { write_pin(pin, !pin.latch()); });
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef* port, uint16_t pins) {
  bool any_high = false;
  for_each_pin(port, pins, [&](gpio_pin& pin, uint16_t) { any_high = pin.read() || any_high; });
  return any_high ? GPIO_PIN_SET : GPIO_PIN_RESET;
}
