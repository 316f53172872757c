#include <i2c_master.h>

#include <algorithm>

#include "testbench/platforms/runtime/bus_master.h"
#include "testbench/platforms/runtime/controller_number.h"
#include "testbench/platforms/runtime/platform.h"

using is31sim::platforms::register_write_bytes;

namespace {

int keyboards_bus() {
  return &is31sim_qmk_i2c_driver == nullptr
             ? IS31SIM_DEFAULT_BUS
             : is31sim::platforms::controller_number(is31sim_qmk_i2c_driver)
                   .value_or(IS31SIM_DEFAULT_BUS);
}

i2c_status_t write_register(uint8_t address, const std::vector<uint8_t>& bytes, uint16_t timeout) {
  return i2c_transmit(address, bytes.data(), bytes.size(), timeout);
}

}  // namespace

// Weak as in QMK, where a keyboard may have its own.
__attribute__((weak)) void i2c_init() {}

i2c_status_t i2c_transmit_and_receive(uint8_t address, const uint8_t* out, uint16_t out_length,
                                      uint8_t* in, uint16_t in_length, uint16_t timeout) {
  namespace platforms = is31sim::platforms;
  if (&is31sim_qmk_clock_hz != nullptr) {
    is31sim_set_clock_on(keyboards_bus(), is31sim_qmk_clock_hz);
  }
  std::optional<is31sim::picoseconds> patience;
  if (timeout != I2C_TIMEOUT_INFINITE) {
    patience = std::chrono::milliseconds{std::max<uint16_t>(timeout, 1)};
  }
  const auto messages = platforms::write_then_read(address >> 1, out, out_length, in, in_length);
  const is31sim::picoseconds start = platforms::now();
  switch (platforms::transfer_when_free(keyboards_bus(), messages.data(), messages.size(), true,
                                        patience)) {
    case IS31SIM_OK:
      return patience && platforms::outlasted(start, *patience) ? I2C_STATUS_TIMEOUT
                                                                : I2C_STATUS_SUCCESS;
    case IS31SIM_BUS_STUCK:
      return I2C_STATUS_TIMEOUT;
    default:
      return I2C_STATUS_ERROR;
  }
}

i2c_status_t i2c_transmit(uint8_t address, const uint8_t* data, uint16_t length, uint16_t timeout) {
  return i2c_transmit_and_receive(address, data, length, nullptr, 0, timeout);
}

i2c_status_t i2c_receive(uint8_t address, uint8_t* data, uint16_t length, uint16_t timeout) {
  return i2c_transmit_and_receive(address, nullptr, 0, data, length, timeout);
}

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t* data, uint16_t length,
                                uint16_t timeout) {
  return write_register(address, register_write_bytes(reg, 1, data, length), timeout);
}

i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t* data,
                                  uint16_t length, uint16_t timeout) {
  return write_register(address, register_write_bytes(reg, 2, data, length), timeout);
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t* data, uint16_t length,
                               uint16_t timeout) {
  return i2c_transmit_and_receive(address, &reg, 1, data, length, timeout);
}

i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t* data, uint16_t length,
                                 uint16_t timeout) {
  const std::vector<uint8_t> pointer = register_write_bytes(reg, 2, nullptr, 0);
  return i2c_transmit_and_receive(address, pointer.data(), 2, data, length, timeout);
}

// As on ChibiOS, which cannot send an address alone.
i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout) {
  uint8_t ignored = 0;
  return i2c_read_register(address, 0, &ignored, 1, timeout);
}
