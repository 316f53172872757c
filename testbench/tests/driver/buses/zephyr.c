#include <is31sim/driver_zephyr.h>

#include "draw.h"

static const is31_bus bus = IS31_ZEPHYR_BUS(DEVICE_DT_GET(DT_NODELABEL(i2c0)));

int main(void) { return draw(&bus); }
