/* Zephyr's I2C controller calls. They return 0, or -EIO when the transfer fails. */
#pragma once

#include <zephyr/dt-bindings/i2c/i2c.h>
#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

#define I2C_SPEED_STANDARD 1U
#define I2C_SPEED_FAST 2U
#define I2C_SPEED_FAST_PLUS 3U
#define I2C_SPEED_HIGH 4U
#define I2C_SPEED_ULTRA 5U
#define I2C_SPEED_DT 7U
#define I2C_SPEED_SET(speed) (((speed)&7U) << 1)
#define I2C_SPEED_GET(settings) ((settings) >> 1 & 7U)
#define I2C_ADDR_10_BITS 0x01U
#define I2C_MODE_CONTROLLER 0x10U
#define I2C_MODE_MASTER I2C_MODE_CONTROLLER

#define I2C_MSG_WRITE 0x00U
#define I2C_MSG_READ 0x01U
#define I2C_MSG_RW_MASK 0x01U
#define I2C_MSG_STOP 0x02U
#define I2C_MSG_RESTART 0x04U

struct i2c_msg {
  uint8_t* buf;
  uint32_t len;
  uint8_t flags;
};

struct i2c_dt_spec {
  const struct device* bus;
  uint16_t addr;
};

#define I2C_DT_SPEC_GET(node) \
  { DEVICE_DT_GET(DT_BUS(node)), DT_REG_ADDR(node) }
#define I2C_DT_SPEC_INST_GET(inst) I2C_DT_SPEC_GET(DT_DRV_INST(inst))

int i2c_configure(const struct device* bus, uint32_t settings);
int i2c_get_config(const struct device* bus, uint32_t* settings);
int i2c_recover_bus(const struct device* bus);

/* Messages of one direction run together unless I2C_MSG_RESTART or I2C_MSG_STOP parts them. */
int i2c_transfer(const struct device* bus, struct i2c_msg* messages, uint8_t count,
                 uint16_t address);

typedef void (*i2c_callback_t)(const struct device* bus, int result, void* context);
int i2c_transfer_cb(const struct device* bus, struct i2c_msg* messages, uint8_t count,
                    uint16_t address, i2c_callback_t done, void* context);

int i2c_write(const struct device* bus, const uint8_t* data, uint32_t size, uint16_t address);
int i2c_read(const struct device* bus, uint8_t* data, uint32_t size, uint16_t address);
int i2c_write_read(const struct device* bus, uint16_t address, const void* out, size_t out_size,
                   void* in, size_t in_size);
int i2c_burst_write(const struct device* bus, uint16_t address, uint8_t reg, const uint8_t* data,
                    uint32_t size);
int i2c_burst_read(const struct device* bus, uint16_t address, uint8_t reg, uint8_t* data,
                   uint32_t size);
int i2c_reg_write_byte(const struct device* bus, uint16_t address, uint8_t reg, uint8_t value);
int i2c_reg_read_byte(const struct device* bus, uint16_t address, uint8_t reg, uint8_t* value);
int i2c_reg_update_byte(const struct device* bus, uint16_t address, uint8_t reg, uint8_t mask,
                        uint8_t value);

#define i2c_is_ready_dt(spec) device_is_ready((spec)->bus)
#define i2c_transfer_dt(spec, ...) i2c_transfer((spec)->bus, __VA_ARGS__, (spec)->addr)
#define i2c_transfer_cb_dt(spec, messages, count, ...) \
  i2c_transfer_cb((spec)->bus, messages, count, (spec)->addr, __VA_ARGS__)
#define i2c_write_dt(spec, ...) i2c_write((spec)->bus, __VA_ARGS__, (spec)->addr)
#define i2c_read_dt(spec, ...) i2c_read((spec)->bus, __VA_ARGS__, (spec)->addr)
#define i2c_write_read_dt(spec, ...) i2c_write_read((spec)->bus, (spec)->addr, __VA_ARGS__)
#define i2c_burst_write_dt(spec, ...) i2c_burst_write((spec)->bus, (spec)->addr, __VA_ARGS__)
#define i2c_burst_read_dt(spec, ...) i2c_burst_read((spec)->bus, (spec)->addr, __VA_ARGS__)
#define i2c_reg_write_byte_dt(spec, ...) i2c_reg_write_byte((spec)->bus, (spec)->addr, __VA_ARGS__)
#define i2c_reg_read_byte_dt(spec, ...) i2c_reg_read_byte((spec)->bus, (spec)->addr, __VA_ARGS__)
#define i2c_reg_update_byte_dt(spec, ...) \
  i2c_reg_update_byte((spec)->bus, (spec)->addr, __VA_ARGS__)

#ifdef __cplusplus
}
#endif
