// The blocking bus sets the chip up, and another object takes it over and draws by interrupts.
#include <i2c.h>
#include <is31sim/driver_stm32.h>

namespace {
is31::stm32_background_bus background(hi2c1, is31::stm32_background_bus::interrupts);
}

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* i2c) { background.on_complete(i2c); }
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef* i2c) { background.on_complete(i2c); }
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* i2c) { background.on_error(i2c); }

int main() {
  HAL_Init();
  MX_I2C1_Init();
  is31::stm32_bus bus(hi2c1);
  is31::stm32_pin sdb(GPIOB, GPIO_PIN_5);
  is31::is31fl3733 earlier(bus, 0x50, &sdb);
  for (is31::status result = earlier.begin(); result != is31::status::ok;) {
    result = earlier.flush();
  }

  static is31::queued<is31::is31fl3733> leds(background, 0x50);
  leds.take_over();
  leds.fill(181);
  while (background.complete(leds) != is31::status::ok) {
  }
  return 0;
}
