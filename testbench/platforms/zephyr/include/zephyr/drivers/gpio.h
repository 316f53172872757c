/* Zephyr's GPIO calls. The board's `gpio` tables name <&gpio0 12> as "gpio0.12", "P0.12" or 12. */
#pragma once

#include <zephyr/dt-bindings/gpio/gpio.h>
#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef uint8_t gpio_pin_t;
typedef uint16_t gpio_dt_flags_t;
typedef uint32_t gpio_flags_t;
typedef uint32_t gpio_port_pins_t;

#define GPIO_DISCONNECTED 0U
#define GPIO_INPUT (1U << 16)
#define GPIO_OUTPUT (1U << 17)
#define GPIO_OUTPUT_INIT_LOW (1U << 18)
#define GPIO_OUTPUT_INIT_HIGH (1U << 19)
#define GPIO_OUTPUT_INIT_LOGICAL (1U << 20)
#define GPIO_OUTPUT_LOW (GPIO_OUTPUT | GPIO_OUTPUT_INIT_LOW)
#define GPIO_OUTPUT_HIGH (GPIO_OUTPUT | GPIO_OUTPUT_INIT_HIGH)
#define GPIO_OUTPUT_INACTIVE (GPIO_OUTPUT_LOW | GPIO_OUTPUT_INIT_LOGICAL)
#define GPIO_OUTPUT_ACTIVE (GPIO_OUTPUT_HIGH | GPIO_OUTPUT_INIT_LOGICAL)

#define GPIO_INT_DISABLE (1U << 21)
#define GPIO_INT_ENABLE (1U << 22)
#define GPIO_INT_LEVELS_LOGICAL (1U << 23)
#define GPIO_INT_EDGE (1U << 24)
#define GPIO_INT_LOW_0 (1U << 25)
#define GPIO_INT_HIGH_1 (1U << 26)
#define GPIO_INT_LEVEL_LOW (GPIO_INT_ENABLE | GPIO_INT_LOW_0)
#define GPIO_INT_LEVEL_HIGH (GPIO_INT_ENABLE | GPIO_INT_HIGH_1)
#define GPIO_INT_LEVEL_INACTIVE (GPIO_INT_LEVEL_LOW | GPIO_INT_LEVELS_LOGICAL)
#define GPIO_INT_LEVEL_ACTIVE (GPIO_INT_LEVEL_HIGH | GPIO_INT_LEVELS_LOGICAL)
#define GPIO_INT_EDGE_FALLING (GPIO_INT_LEVEL_LOW | GPIO_INT_EDGE)
#define GPIO_INT_EDGE_RISING (GPIO_INT_LEVEL_HIGH | GPIO_INT_EDGE)
#define GPIO_INT_EDGE_BOTH (GPIO_INT_EDGE_FALLING | GPIO_INT_EDGE_RISING)
#define GPIO_INT_EDGE_TO_INACTIVE (GPIO_INT_LEVEL_INACTIVE | GPIO_INT_EDGE)
#define GPIO_INT_EDGE_TO_ACTIVE (GPIO_INT_LEVEL_ACTIVE | GPIO_INT_EDGE)

struct gpio_dt_spec {
  const struct device* port;
  gpio_pin_t pin;
  gpio_dt_flags_t dt_flags;
};

#define GPIO_DT_SPEC_GET_BY_IDX(node, prop, at)                                           \
  {                                                                                       \
    DEVICE_DT_GET(DT_PHANDLE_BY_IDX(node, prop, at)), DT_GPIO_PIN_BY_IDX(node, prop, at), \
        DT_GPIO_FLAGS_BY_IDX(node, prop, at)                                              \
  }
#define GPIO_DT_SPEC_GET_BY_IDX_OR(node, prop, at, ...)                                   \
  COND_CODE_1(DT_PROP_HAS_IDX(node, prop, at), (GPIO_DT_SPEC_GET_BY_IDX(node, prop, at)), \
              (__VA_ARGS__))
#define GPIO_DT_SPEC_GET(node, prop) GPIO_DT_SPEC_GET_BY_IDX(node, prop, 0)
#define GPIO_DT_SPEC_GET_OR(node, prop, ...) GPIO_DT_SPEC_GET_BY_IDX_OR(node, prop, 0, __VA_ARGS__)
#define GPIO_DT_SPEC_INST_GET(inst, prop) GPIO_DT_SPEC_GET(DT_DRV_INST(inst), prop)
#define GPIO_DT_SPEC_INST_GET_OR(inst, ...) GPIO_DT_SPEC_GET_OR(DT_DRV_INST(inst), __VA_ARGS__)
#define GPIO_DT_SPEC_INST_GET_BY_IDX(inst, ...) \
  GPIO_DT_SPEC_GET_BY_IDX(DT_DRV_INST(inst), __VA_ARGS__)
#define GPIO_DT_SPEC_INST_GET_BY_IDX_OR(inst, ...) \
  GPIO_DT_SPEC_GET_BY_IDX_OR(DT_DRV_INST(inst), __VA_ARGS__)

struct gpio_callback;
typedef void (*gpio_callback_handler_t)(const struct device* port, struct gpio_callback* callback,
                                        gpio_port_pins_t pins);
struct gpio_callback {
  gpio_callback_handler_t handler;
  gpio_port_pins_t pin_mask;
};

int gpio_pin_configure(const struct device* port, gpio_pin_t pin, gpio_flags_t flags);
int gpio_pin_set(const struct device* port, gpio_pin_t pin, int value);
int gpio_pin_set_raw(const struct device* port, gpio_pin_t pin, int level);
int gpio_pin_get(const struct device* port, gpio_pin_t pin);
int gpio_pin_get_raw(const struct device* port, gpio_pin_t pin);
int gpio_pin_toggle(const struct device* port, gpio_pin_t pin);

/* A level interrupt comes once each time that the pin reaches the level, or is enabled at it. */
int gpio_pin_interrupt_configure(const struct device* port, gpio_pin_t pin, gpio_flags_t flags);
void gpio_init_callback(struct gpio_callback* callback, gpio_callback_handler_t handler,
                        gpio_port_pins_t pins);
int gpio_add_callback(const struct device* port, struct gpio_callback* callback);
int gpio_remove_callback(const struct device* port, struct gpio_callback* callback);

#define gpio_is_ready_dt(spec) device_is_ready((spec)->port)
#define gpio_pin_configure_dt(spec, flags) \
  gpio_pin_configure((spec)->port, (spec)->pin, (spec)->dt_flags | (flags))
#define gpio_pin_set_dt(spec, value) gpio_pin_set((spec)->port, (spec)->pin, value)
#define gpio_pin_get_dt(spec) gpio_pin_get((spec)->port, (spec)->pin)
#define gpio_pin_toggle_dt(spec) gpio_pin_toggle((spec)->port, (spec)->pin)
#define gpio_pin_interrupt_configure_dt(spec, flags) \
  gpio_pin_interrupt_configure((spec)->port, (spec)->pin, flags)
#define gpio_add_callback_dt(spec, callback) gpio_add_callback((spec)->port, callback)
#define gpio_remove_callback_dt(spec, callback) gpio_remove_callback((spec)->port, callback)

#ifdef __cplusplus
}
#endif
