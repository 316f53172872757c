/* The whole port: the firmware's platform layer on the simulated board. */
#include <is31sim/sim.h>

#include "hal.h"

void hal_init(void) { is31sim_set_clock(400000); }

bool hal_i2c_write(uint8_t address, const uint8_t* data, size_t size) {
  return is31sim_write(address, data, size) == IS31SIM_OK;
}

bool hal_i2c_read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) {
  return is31sim_write_read(address, &reg, 1, data, size) == IS31SIM_OK;
}

void hal_set_shutdown_pin(bool level) { is31sim_pin_write("u1.SDB", level); }

void hal_delay_ms(uint32_t milliseconds) { is31sim_delay_ms(milliseconds); }

uint32_t hal_millis(void) { return (uint32_t)(is31sim_now_ns() / 1000000); }
