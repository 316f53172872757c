/* SPDX-License-Identifier: MIT
 * The driver's bus and pin on the STM32 HAL, for C and C++. Include your family's HAL first. */
#pragma once

#include "driver_c.h"

/* Long enough for the longest transfer at 100 kHz, which takes 23 ms. */
#ifndef IS31_STM32_TIMEOUT_MS
#define IS31_STM32_TIMEOUT_MS 100
#endif

/* Of a transfer that has failed, as in HAL_I2C_ErrorCallback. */
static inline is31_status is31_stm32_failure(I2C_HandleTypeDef* i2c) {
  return HAL_I2C_GetError(i2c) == HAL_I2C_ERROR_AF ? IS31_NACK : IS31_BUS_ERROR;
}

static inline is31_status is31_stm32_status(I2C_HandleTypeDef* i2c, HAL_StatusTypeDef result,
                                            is31_status success) {
  if (result == HAL_OK) {
    return success;
  }
  return result == HAL_ERROR ? is31_stm32_failure(i2c) : IS31_BUS_ERROR;
}

static inline is31_status is31_stm32_write(void* context, uint8_t address, uint8_t reg,
                                           const uint8_t* data, size_t size) {
  I2C_HandleTypeDef* const i2c = (I2C_HandleTypeDef*)context;
  return is31_stm32_status(
      i2c,
      HAL_I2C_Mem_Write(i2c, (uint16_t)(address << 1), reg, I2C_MEMADD_SIZE_8BIT, (uint8_t*)data,
                        (uint16_t)size, IS31_STM32_TIMEOUT_MS),
      IS31_OK);
}

static inline is31_status is31_stm32_read(void* context, uint8_t address, uint8_t reg,
                                          uint8_t* data, size_t size) {
  I2C_HandleTypeDef* const i2c = (I2C_HandleTypeDef*)context;
  return is31_stm32_status(
      i2c,
      HAL_I2C_Mem_Read(i2c, (uint16_t)(address << 1), reg, I2C_MEMADD_SIZE_8BIT, data,
                       (uint16_t)size, IS31_STM32_TIMEOUT_MS),
      IS31_OK);
}

static inline void is31_stm32_delay_us(void* context, uint16_t microseconds) {
  (void)context;
  HAL_Delay((microseconds + 999U) / 1000U);
}

/* static const is31_bus bus = IS31_STM32_BUS(&hi2c1); */
#define IS31_STM32_BUS(handle) \
  { is31_stm32_write, is31_stm32_read, is31_stm32_delay_us, 256, (handle) }

/* Starters for is31_background_init(). The one read is a reset's single byte, which needs no DMA.
 */
static inline is31_status is31_stm32_start_it(void* context, uint8_t address, bool is_read,
                                              uint8_t* bytes, uint8_t size) {
  I2C_HandleTypeDef* const i2c = (I2C_HandleTypeDef*)context;
  const uint16_t shifted = (uint16_t)(address << 1);
  return is31_stm32_status(i2c,
                           is_read
                               ? HAL_I2C_Mem_Read_IT(i2c, shifted, bytes[0], I2C_MEMADD_SIZE_8BIT,
                                                     bytes + 1, (uint16_t)(size - 1))
                               : HAL_I2C_Master_Transmit_IT(i2c, shifted, bytes, size),
                           IS31_IN_PROGRESS);
}

static inline is31_status is31_stm32_start_dma(void* context, uint8_t address, bool is_read,
                                               uint8_t* bytes, uint8_t size) {
  I2C_HandleTypeDef* const i2c = (I2C_HandleTypeDef*)context;
  if (is_read) {
    return is31_stm32_start_it(context, address, is_read, bytes, size);
  }
  return is31_stm32_status(i2c,
                           HAL_I2C_Master_Transmit_DMA(i2c, (uint16_t)(address << 1), bytes, size),
                           IS31_IN_PROGRESS);
}

#ifdef __cplusplus
#include "driver.h"
#include "driver/c_bus.h"

namespace is31 {

class stm32_bus final : public detail::c_bus<is31_bus> {
 public:
  explicit stm32_bus(I2C_HandleTypeDef& i2c) : c_bus(IS31_STM32_BUS(&i2c)) {}
};

// Call on_complete() from HAL_I2C_MasterTxCpltCallback and HAL_I2C_MemRxCpltCallback, and
// on_error() from HAL_I2C_ErrorCallback. They ignore other handles.
class stm32_background_bus final : public background_bus {
 public:
  enum mode : uint8_t { interrupts, dma };

  stm32_background_bus(I2C_HandleTypeDef& i2c, mode how)
      : background_bus(blocking_), blocking_(i2c), i2c_(&i2c), mode_(how) {}

  void on_complete(I2C_HandleTypeDef* i2c) {
    if (i2c == i2c_) {
      finished(status::ok);
    }
  }
  void on_error(I2C_HandleTypeDef* i2c) {
    if (i2c == i2c_) {
      finished(static_cast<status>(is31_stm32_failure(i2c)));
    }
  }

 private:
  status start(const transfer& next) override {
    const is31_starter starter = mode_ == dma ? is31_stm32_start_dma : is31_stm32_start_it;
    return static_cast<status>(starter(i2c_, next.address, next.is_read, next.bytes, next.size));
  }

  stm32_bus blocking_;
  I2C_HandleTypeDef* i2c_;
  mode mode_;
};

// The firmware makes the pin an output itself.
class stm32_pin final : public output_pin {
 public:
  stm32_pin(GPIO_TypeDef* port, uint16_t pin) : port_(port), pin_(pin) {}
  void set(bool high) override {
    HAL_GPIO_WritePin(port_, pin_, high ? GPIO_PIN_SET : GPIO_PIN_RESET);
  }

 private:
  GPIO_TypeDef* port_;
  uint16_t pin_;
};

}  // namespace is31
#endif
