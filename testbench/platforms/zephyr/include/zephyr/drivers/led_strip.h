/* Zephyr's LED strip calls, through which keyboards drive a matrix as a row of RGB pixels. */
#pragma once

#include <zephyr/device.h>

#ifdef __cplusplus
extern "C" {
#endif

struct led_rgb {
  uint8_t r, g, b;
};

struct led_strip_driver_api {
  int (*update_rgb)(const struct device* dev, struct led_rgb* pixels, size_t count);
  int (*update_channels)(const struct device* dev, uint8_t* channels, size_t count);
  size_t (*length)(const struct device* dev);
};

int led_strip_update_rgb(const struct device* dev, struct led_rgb* pixels, size_t count);
int led_strip_update_channels(const struct device* dev, uint8_t* channels, size_t count);
size_t led_strip_length(const struct device* dev);

#ifdef __cplusplus
}
#endif
