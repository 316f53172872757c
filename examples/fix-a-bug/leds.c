#include "leds.h"

#include <is31sim/sim.h>

enum { address = 0x50, pwm_page = 1, function_page = 3 };

static void write_register(uint8_t reg, uint8_t value) {
  const uint8_t bytes[] = {reg, value};
  is31sim_write(address, bytes, sizeof bytes);
}

static void select_page(uint8_t page) {
  /* The same registers mean something else on each page. */
  write_register(0xfd, page);
}

void leds_init(void) {
  is31sim_set_clock(400000);
  for (uint8_t reg = 0; reg < 24; ++reg) {
    write_register(reg, 0xff); /* every LED on; the chip starts on this page */
  }
  write_register(0xfe, 0xc5); /* unlock */
  select_page(function_page);
  write_register(0x00, 0x01); /* run */
  write_register(0x01, 0x80); /* global current */
  write_register(0x0f, 0x07); /* de-ghosting */
  write_register(0x10, 0x07);
  select_page(pwm_page);
}

void leds_set(int sw, int cs, uint8_t level) {
  write_register((uint8_t)((sw - 1) * 16 + cs - 1), level);
}
