#pragma once

#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/i2c.h>

struct test_config {
  struct i2c_dt_spec i2c;
  struct gpio_dt_spec sdb, intb;
  uint8_t map[3];
  uint8_t colours[4];
};

struct test_data {
  int starts;
};
