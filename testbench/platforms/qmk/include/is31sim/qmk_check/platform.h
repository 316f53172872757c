/* All that QMK's LED drivers ask of the platform, for `is31sim qmk`. */
#pragma once

#include <is31sim/qmk_check/interface.h>
#include <is31sim/qmk_led_flags.h>
#include <progmem.h>
#include <util.h>

typedef int16_t i2c_status_t;
#define I2C_STATUS_SUCCESS 0
#define I2C_STATUS_ERROR (-1)
#define I2C_STATUS_TIMEOUT (-2)

static const struct is31sim_qmk_host* is31sim_host;

static void i2c_init(void) {}

static i2c_status_t i2c_transmit(uint8_t address, const uint8_t* data, uint16_t length,
                                 uint16_t timeout) {
  return is31sim_host->transmit(is31sim_host->self, address >> 1, data, length, timeout);
}

static i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t* data,
                                       uint16_t length, uint16_t timeout) {
  uint8_t bytes[length + 1];
  bytes[0] = reg;
  memcpy(bytes + 1, data, length);
  return i2c_transmit(address, bytes, length + 1, timeout);
}
#define i2c_writeReg i2c_write_register

#define wait_us(time) is31sim_host->wait_us(is31sim_host->self, time)
#define wait_ms(time) wait_us(1000L * (time))

/* A pin stays a name, since each processor has its own. */
#define gpio_set_pin_output(pin) (void)0
#define gpio_write_pin(pin, level) is31sim_host->write_pin(is31sim_host->self, STR(pin), level)
#define gpio_write_pin_high(pin) gpio_write_pin(pin, 1)
#define gpio_write_pin_low(pin) gpio_write_pin(pin, 0)
#define setPinOutput gpio_set_pin_output
#define writePinHigh gpio_write_pin_high
#define writePinLow gpio_write_pin_low
