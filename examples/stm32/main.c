/* Fades an IS31FL3733 in by DMA, drawing each frame while the one before is on the bus. */
#include <string.h>

#include "stm32f4xx_hal.h"

enum { CHIP = 0x50 << 1, LEDS = 192, TIMEOUT_MS = 10 };

static I2C_HandleTypeDef hi2c1;
static volatile int frames_sent;

void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef* i2c) {
  UNUSED(i2c);
  ++frames_sent;
}

static void fill(uint8_t reg, uint8_t value, uint16_t count) {
  uint8_t bytes[LEDS];
  memset(bytes, value, count);
  HAL_I2C_Mem_Write(&hi2c1, CHIP, reg, I2C_MEMADD_SIZE_8BIT, bytes, count, TIMEOUT_MS);
}

static void open_page(uint8_t page) {
  fill(0xFE, 0xC5, 1);
  fill(0xFD, page, 1);
}

static void wait_for_bus(void) {
  while (HAL_I2C_GetState(&hi2c1) != HAL_I2C_STATE_READY) {
  }
}

int main(void) {
  HAL_Init();
  hi2c1.Instance = I2C1;
  hi2c1.Init.ClockSpeed = 400000;
  HAL_I2C_Init(&hi2c1);
  if (HAL_I2C_IsDeviceReady(&hi2c1, CHIP, 3, TIMEOUT_MS) != HAL_OK) {
    return 1;
  }

  open_page(3);
  fill(0x00, 0x01, 1); /* leave shutdown */
  fill(0x01, 32, 1);   /* global current */
  open_page(0);
  fill(0x00, 0xFF, LEDS / 8);
  open_page(1);

  static uint8_t frames[2][LEDS];
  for (int step = 1; step <= 16; ++step) {
    uint8_t* frame = frames[step % 2];
    memset(frame, 15 * step, LEDS);
    wait_for_bus();
    HAL_I2C_Mem_Write_DMA(&hi2c1, CHIP, 0x00, I2C_MEMADD_SIZE_8BIT, frame, LEDS);
  }
  wait_for_bus();
  return frames_sent == 16 ? 0 : 1;
}
