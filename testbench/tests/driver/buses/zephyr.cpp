#include <is31sim/driver_zephyr.h>

#include "draw.h"

int main() {
  is31::zephyr_bus bus(DEVICE_DT_GET(DT_NODELABEL(i2c0)));
  return draw(bus);
}
