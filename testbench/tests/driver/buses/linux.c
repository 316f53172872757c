#include <is31sim/driver_linux.h>

#include "draw.h"

int main(int argc, char** argv) {
  int file = argc == 2 ? open(argv[1], O_RDWR) : -1;
  const is31_bus bus = IS31_LINUX_BUS(&file);
  return draw(&bus);
}
