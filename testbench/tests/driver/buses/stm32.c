/* A frame by DMA, in C. It fails unless the main loop went on meanwhile. */
#include <i2c.h>
#include <is31sim/driver_stm32.h>

static const is31_bus bus = IS31_STM32_BUS(&hi2c1);
static is31_background background;
static is31_chip leds;
static uint8_t queue[256];

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* i2c) {
  (void)i2c;
  is31_finished(&background, IS31_OK);
}
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef* i2c) { HAL_I2C_MasterTxCpltCallback(i2c); }
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* i2c) {
  is31_finished(&background, is31_stm32_failure(i2c));
}

int main(void) {
  int turns_during_transfers = 0;
  HAL_Init();
  MX_I2C1_Init();
  is31_background_init(&background, &bus, 255, is31_stm32_start_dma);
  is31_init_queued(&leds, IS31_3733, &background, 0x50, NULL, queue, sizeof queue);
  is31_status status = is31_begin(&leds, 255);
  is31_fill(&leds, 181);
  while (status != IS31_OK) {
    is31_poll(&background, HAL_GetTick());
    turns_during_transfers += !is31_is_idle(&background);
    HAL_Delay(0);
    status = is31_flush(&leds);
  }
  return turns_during_transfers > 3 ? 0 : 1;
}
