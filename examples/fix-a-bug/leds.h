/* A small IS31FL3733 driver. */
#pragma once

#include <stdint.h>

void leds_init(void);
void leds_set(int sw, int cs, uint8_t level);
