/* The least that lights SW1.CS1 of a 3733 at 0x50, with no finding but notes. */
#pragma once

#include <is31sim/sim.h>

static inline bool put(uint8_t reg, uint8_t value) {
  const uint8_t bytes[] = {reg, value};
  return is31sim_write(0x50, bytes, 2) == IS31SIM_OK;
}

static inline bool page(uint8_t number) { return put(0xfe, 0xc5) && put(0xfd, number); }

static inline bool light(uint8_t level) {
  return page(0) && put(0, 1) && page(3) && put(0, 1) && put(1, 255) && page(1) && put(0, level);
}
