/* QMK's I2C master. Addresses are shifted left by one, and timeouts are in milliseconds. */
#pragma once

#include <is31sim/qmk_settings.h>
#include <stdint.h>

typedef int16_t i2c_status_t;

#define I2C_STATUS_SUCCESS (0)
#define I2C_STATUS_ERROR (-1)
#define I2C_STATUS_TIMEOUT (-2)

#define I2C_TIMEOUT_IMMEDIATE (0)
#define I2C_TIMEOUT_INFINITE (0xFFFF)

#ifdef __cplusplus
extern "C" {
#endif

void i2c_init(void);
i2c_status_t i2c_transmit(uint8_t address, const uint8_t* data, uint16_t length, uint16_t timeout);
i2c_status_t i2c_receive(uint8_t address, uint8_t* data, uint16_t length, uint16_t timeout);
i2c_status_t i2c_transmit_and_receive(uint8_t address, const uint8_t* out, uint16_t out_length,
                                      uint8_t* in, uint16_t in_length, uint16_t timeout);
i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t* data, uint16_t length,
                                uint16_t timeout);
i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t* data,
                                  uint16_t length, uint16_t timeout);
i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t* data, uint16_t length,
                               uint16_t timeout);
i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t* data, uint16_t length,
                                 uint16_t timeout);
i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout);

#ifdef __cplusplus
}
#endif

#define i2c_transmit_P i2c_transmit

/* Older names. */
#define i2c_writeReg i2c_write_register
#define i2c_writeReg16 i2c_write_register16
#define i2c_readReg i2c_read_register
#define i2c_readReg16 i2c_read_register16
#define i2c_stop() ((void)0)
