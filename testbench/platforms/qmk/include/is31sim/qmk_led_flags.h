/* The values in a keyboard's g_led_config. */
#pragma once

#define NO_LED 255
#define LED_FLAG_NONE 0x00
#define LED_FLAG_MODIFIER 0x01
#define LED_FLAG_UNDERGLOW 0x02
#define LED_FLAG_KEYLIGHT 0x04
#define LED_FLAG_INDICATOR 0x08
#define LED_FLAG_ALL 0xFF
