/* A Zephyr LED driver for the IS31FL3235A. */
#define DT_DRV_COMPAT example_is31fl3235a

#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/drivers/led.h>
#include <zephyr/logging/log.h>

LOG_MODULE_REGISTER(panel, CONFIG_LED_LOG_LEVEL);

enum {
  REG_SHUTDOWN = 0x00,
  REG_PWM = 0x05,
  REG_UPDATE = 0x25,
  REG_CONTROL = 0x2a,
  REG_FREQUENCY = 0x4b
};
enum { OUTPUTS = 28 };

struct panel_config {
  struct i2c_dt_spec i2c;
  struct gpio_dt_spec sdb;
  uint8_t frequency;
  uint8_t scale;
};

static int panel_set_brightness(const struct device* dev, uint32_t led, uint8_t percent) {
  const struct panel_config* config = dev->config;
  if (led >= OUTPUTS) {
    return -EINVAL;
  }
  const int status = i2c_reg_write_byte_dt(&config->i2c, REG_PWM + led, percent * 255 / 100);
  return status < 0 ? status : i2c_reg_write_byte_dt(&config->i2c, REG_UPDATE, 0);
}

static int panel_init(const struct device* dev) {
  const struct panel_config* config = dev->config;
  if (config->sdb.port != NULL) {
    gpio_pin_configure_dt(&config->sdb, GPIO_OUTPUT_ACTIVE);
  }
  uint8_t control[OUTPUTS];
  memset(control, config->scale << 1 | 1, sizeof control);
  if (i2c_burst_write_dt(&config->i2c, REG_CONTROL, control, sizeof control) < 0 ||
      i2c_reg_write_byte_dt(&config->i2c, REG_FREQUENCY, config->frequency) < 0 ||
      i2c_reg_write_byte_dt(&config->i2c, REG_SHUTDOWN, 1) < 0) {
    LOG_ERR("%s does not answer", dev->name);
    return -EIO;
  }
  return 0;
}

static DEVICE_API(led, panel_api) = {.set_brightness = panel_set_brightness};

#define PANEL_DEFINE(n)                                                            \
  static const struct panel_config panel_config_##n = {                            \
      .i2c = I2C_DT_SPEC_INST_GET(n),                                              \
      .sdb = GPIO_DT_SPEC_INST_GET_OR(n, sdb_gpios, {0}),                          \
      .frequency = DT_INST_ENUM_IDX(n, pwm_frequency),                             \
      .scale = DT_INST_ENUM_IDX(n, current_scale),                                 \
  };                                                                               \
  DEVICE_DT_INST_DEFINE(n, panel_init, NULL, NULL, &panel_config_##n, POST_KERNEL, \
                        CONFIG_LED_INIT_PRIORITY, &panel_api);

DT_INST_FOREACH_STATUS_OKAY(PANEL_DEFINE)
