/* SPDX-License-Identifier: MIT
 * The driver's bus on Zephyr, for C and C++. */
#pragma once

#include <string.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/kernel.h>

#include "driver_c.h"

/* The longest transfer, which is put together on the caller's stack. */
#ifndef IS31_ZEPHYR_BUFFER_SIZE
#define IS31_ZEPHYR_BUFFER_SIZE 65
#endif

/* Zephyr gives -EIO for a NACK and for most other failures, so all are bus errors here. */
static inline is31_status is31_zephyr_status(int result) {
  return result == 0 ? IS31_OK : IS31_BUS_ERROR;
}

/* As one message, since not every controller can do i2c_burst_write()'s two. */
static inline is31_status is31_zephyr_write(void* context, uint8_t address, uint8_t reg,
                                            const uint8_t* data, size_t size) {
  uint8_t bytes[IS31_ZEPHYR_BUFFER_SIZE];
  if (size >= sizeof bytes) {
    return IS31_INVALID_ARGUMENT;
  }
  bytes[0] = reg;
  memcpy(bytes + 1, data, size);
  return is31_zephyr_status(
      i2c_write((const struct device*)context, bytes, (uint32_t)size + 1, address));
}

static inline is31_status is31_zephyr_read(void* context, uint8_t address, uint8_t reg,
                                           uint8_t* data, size_t size) {
  return is31_zephyr_status(
      i2c_write_read((const struct device*)context, address, &reg, 1, data, size));
}

static inline void is31_zephyr_delay_us(void* context, uint16_t microseconds) {
  (void)context;
  k_sleep(K_USEC(microseconds));
}

/* static const is31_bus bus = IS31_ZEPHYR_BUS(DEVICE_DT_GET(DT_NODELABEL(i2c0))); */
#define IS31_ZEPHYR_BUS(controller)                                                     \
  {                                                                                     \
    is31_zephyr_write, is31_zephyr_read, is31_zephyr_delay_us, IS31_ZEPHYR_BUFFER_SIZE, \
        (void*)(controller)                                                             \
  }

#ifdef __cplusplus
#include "driver.h"
#include "driver/c_bus.h"

namespace is31 {

class zephyr_bus final : public detail::c_bus<is31_bus> {
 public:
  explicit zephyr_bus(const device* controller) : c_bus(IS31_ZEPHYR_BUS(controller)) {}
};

}  // namespace is31
#endif
