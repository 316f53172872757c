#include "quantum.h"

led_config_t g_led_config = {{{0, 1, NO_LED}},
                             {{0, 0}, {224, 0}, {112, 64}},
                             {
                                 4, 4,                                    // keys, left to right
                                 LED_FLAG_UNDERGLOW | LED_FLAG_INDICATOR, /* one, below */
                             }};
