#include <is31sim/driver_linux.h>

#include "draw.h"

int main(int argc, char** argv) {
  is31::linux_bus bus(argc == 2 ? argv[1] : "");
  return bus.is_open() ? draw(bus) : 2;
}
