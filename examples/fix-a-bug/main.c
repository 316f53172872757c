#include "leds.h"

int main(void) {
  leds_init();
  for (int step = 3; step <= 10; ++step) {
    leds_set(step, step, 255);
  }
  return 0;
}
