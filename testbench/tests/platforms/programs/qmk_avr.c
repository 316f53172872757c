#include "check.h"
#include "i2c_master.h"

enum { CHIP = 0x3c << 1, ABSENT = 0x21 << 1, FIRST_PWM = 5 };

int main(void) {
  static const uint8_t levels[28];
  /* An address alone is 12 clocks: at 1 MHz until i2c_init, and then at F_SCL. */
  uint64_t start = is31sim_now_ns();
  CHECK(i2c_ping_address(CHIP, 100) == I2C_STATUS_SUCCESS);
  CHECK(microseconds_since(start) / 10 == 1);
  i2c_init();
  start = is31sim_now_ns();
  CHECK(i2c_ping_address(CHIP, 100) == I2C_STATUS_SUCCESS);
  CHECK(microseconds_since(start) / 10 == 24);

  /* 5 ms in all, but no byte takes 1 ms. */
  CHECK(i2c_write_register(CHIP, FIRST_PWM, levels, 28, 1) == I2C_STATUS_SUCCESS);
  CHECK(i2c_write_register(CHIP, FIRST_PWM, levels, 28, 0) == I2C_STATUS_TIMEOUT);

  start = is31sim_now_ns();
  CHECK(i2c_ping_address(ABSENT, 20) == I2C_STATUS_ERROR);
  CHECK(microseconds_since(start) >= 20000);
  puts("all as on an AVR");
  return 0;
}
