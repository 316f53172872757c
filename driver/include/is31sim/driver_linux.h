/* SPDX-License-Identifier: MIT
 * The driver's bus on Linux's /dev/i2c-N, for C and C++. Strict C needs _POSIX_C_SOURCE 199309L. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "driver_c.h"

#define IS31_LINUX_BUFFER_SIZE 256

/* The context points to the open device's descriptor. After a failure, errno tells more. */
static inline is31_status is31_linux_transfer(void* context, struct i2c_msg* messages,
                                              uint32_t count) {
  struct i2c_rdwr_ioctl_data transfer = {messages, count};
  const int done = ioctl(*(const int*)context, I2C_RDWR, &transfer);
  if (done == (int)count) {
    return IS31_OK;
  }
  return done < 0 && (errno == ENXIO || errno == EREMOTEIO) ? IS31_NACK : IS31_BUS_ERROR;
}

static inline is31_status is31_linux_write(void* context, uint8_t address, uint8_t reg,
                                           const uint8_t* data, size_t size) {
  uint8_t bytes[IS31_LINUX_BUFFER_SIZE];
  struct i2c_msg message = {address, 0, (uint16_t)(size + 1), bytes};
  if (size >= sizeof bytes) {
    return IS31_INVALID_ARGUMENT;
  }
  bytes[0] = reg;
  memcpy(bytes + 1, data, size);
  return is31_linux_transfer(context, &message, 1);
}

static inline is31_status is31_linux_read(void* context, uint8_t address, uint8_t reg,
                                          uint8_t* data, size_t size) {
  struct i2c_msg messages[] = {{address, 0, 1, &reg}, {address, I2C_M_RD, (uint16_t)size, data}};
  return is31_linux_transfer(context, messages, 2);
}

static inline void is31_linux_delay_us(void* context, uint16_t microseconds) {
  struct timespec left = {0, microseconds * 1000L};
  (void)context;
  while (nanosleep(&left, &left) != 0 && errno == EINTR) {
  }
}

/* int file = open("/dev/i2c-1", O_RDWR); const is31_bus bus = IS31_LINUX_BUS(&file); */
#define IS31_LINUX_BUS(descriptor) \
  { is31_linux_write, is31_linux_read, is31_linux_delay_us, IS31_LINUX_BUFFER_SIZE, (descriptor) }

#ifdef __cplusplus
#include "driver.h"
#include "driver/c_bus.h"

namespace is31 {

class linux_bus final : public detail::c_bus<is31_bus> {
 public:
  explicit linux_bus(const char* path)
      : c_bus(IS31_LINUX_BUS(&file_)), file_(open(path, O_RDWR | O_CLOEXEC)) {}
  linux_bus(const linux_bus&) = delete;
  linux_bus& operator=(const linux_bus&) = delete;
  ~linux_bus() {
    if (is_open()) {
      close(file_);
    }
  }

  // If not, errno says why, and every transfer is a bus error.
  bool is_open() const { return file_ >= 0; }

 private:
  int file_;
};

}  // namespace is31
#endif
