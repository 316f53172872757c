/* What this firmware asks of its platform. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void hal_init(void);
bool hal_i2c_write(uint8_t address, const uint8_t* data, size_t size);
bool hal_i2c_read(uint8_t address, uint8_t reg, uint8_t* data, size_t size);
void hal_set_shutdown_pin(bool level);
void hal_delay_ms(uint32_t milliseconds);
uint32_t hal_millis(void);
