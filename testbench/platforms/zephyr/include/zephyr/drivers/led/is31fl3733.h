/* The two calls that Zephyr's IS31FL3733 driver has beyond the LED interface. */
#pragma once

#include <zephyr/device.h>

#ifdef __cplusplus
extern "C" {
#endif
int is31fl3733_blank(const struct device* dev, bool blanked);
int is31fl3733_current_limit(const struct device* dev, uint8_t limit);
#ifdef __cplusplus
}
#endif
