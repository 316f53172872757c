/* Zephyr's LED calls. One that the driver lacks returns -ENOSYS; as in Zephyr 4.2, on, off and
 * set_brightness stand in for each other. */
#pragma once

#include <zephyr/device.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LED_BRIGHTNESS_MAX 100U

struct led_info {
  const char* label;
  uint32_t index;
  uint8_t num_colors;
  const uint8_t* color_mapping;
};

struct led_driver_api {
  int (*on)(const struct device* dev, uint32_t led);
  int (*off)(const struct device* dev, uint32_t led);
  int (*blink)(const struct device* dev, uint32_t led, uint32_t on_ms, uint32_t off_ms);
  int (*get_info)(const struct device* dev, uint32_t led, const struct led_info** info);
  int (*set_brightness)(const struct device* dev, uint32_t led, uint8_t percent);
  int (*set_color)(const struct device* dev, uint32_t led, uint8_t count, const uint8_t* color);
  int (*write_channels)(const struct device* dev, uint32_t first, uint32_t count,
                        const uint8_t* values);
};

int led_on(const struct device* dev, uint32_t led);
int led_off(const struct device* dev, uint32_t led);
int led_blink(const struct device* dev, uint32_t led, uint32_t on_ms, uint32_t off_ms);
int led_get_info(const struct device* dev, uint32_t led, const struct led_info** info);
int led_set_brightness(const struct device* dev, uint32_t led, uint8_t percent);
int led_set_color(const struct device* dev, uint32_t led, uint8_t count, const uint8_t* color);
int led_write_channels(const struct device* dev, uint32_t first, uint32_t count,
                       const uint8_t* values);
int led_set_channel(const struct device* dev, uint32_t channel, uint8_t value);

struct led_dt_spec {
  const struct device* dev;
  uint32_t index;
};

#define LED_DT_SPEC_GET(node) \
  { DEVICE_DT_GET(DT_PARENT(node)), DT_NODE_CHILD_IDX(node) }
#define LED_DT_SPEC_GET_OR(node, ...) \
  COND_CODE_1(DT_NODE_EXISTS(node), (LED_DT_SPEC_GET(node)), (__VA_ARGS__))
#define led_is_ready_dt(spec) device_is_ready((spec)->dev)
#define led_on_dt(spec) led_on((spec)->dev, (spec)->index)
#define led_off_dt(spec) led_off((spec)->dev, (spec)->index)
#define led_set_brightness_dt(spec, percent) led_set_brightness((spec)->dev, (spec)->index, percent)

#ifdef __cplusplus
}
#endif
