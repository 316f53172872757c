/* A driver in C that takes its devicetree through nested loops, and counts its own starts. */
#define DT_DRV_COMPAT test_leds

#include "testbench/tests/platforms/zephyr_driver.h"

#include <drivers/led.h>

static int set_brightness(const struct device* dev, uint32_t led, uint8_t percent) {
  const struct test_config* config = dev->config;
  return i2c_reg_write_byte_dt(&config->i2c, 0x05 + led, percent);
}

static int init(const struct device* dev) {
  const struct test_config* config = dev->config;
  struct test_data* data = dev->data;
  ++data->starts;
  return i2c_write_dt(&config->i2c, NULL, 0);
}

static const struct led_driver_api api = {.set_brightness = set_brightness};

#define COLOURS_OF(child) DT_FOREACH_PROP_ELEM_SEP(child, color_mapping, DT_PROP_BY_IDX, (, )),
#define DEFINE(n)                                                           \
  static const struct test_config config_##n = {                            \
      .i2c = I2C_DT_SPEC_INST_GET(n),                                       \
      .sdb = GPIO_DT_SPEC_INST_GET_OR(n, sdb_gpios, {0}),                   \
      .intb = GPIO_DT_SPEC_INST_GET_OR(n, int_gpios, {0}),                  \
      .map = DT_INST_PROP(n, map),                                          \
      .colours = {DT_INST_FOREACH_CHILD_STATUS_OKAY(n, COLOURS_OF) 9},      \
  };                                                                        \
  static struct test_data data_##n = {.starts = 100};                       \
  DEVICE_DT_INST_DEFINE(n, init, NULL, &data_##n, &config_##n, POST_KERNEL, \
                        CONFIG_UNKNOWN_PRIORITY, &api);

DT_INST_FOREACH_STATUS_OKAY(DEFINE)
