/* A small IS31FL3733 driver with a bug, which docs/tutorial.md finds and fixes. */
#pragma once

#include <stdint.h>

void leds_init(void);
void leds_set(int sw, int cs, uint8_t level);
