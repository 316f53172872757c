#include "check.h"
#include "i2c_master.h"

enum { CHIP = 0x3c << 1, FIRST_PWM = 5, OWN_PING = 42 };

i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout) { return OWN_PING; }

int main(void) {
  const uint8_t level = 7;
  CHECK(i2c_ping_address(CHIP, 100) == OWN_PING);
  CHECK(i2c_write_register(CHIP, FIRST_PWM, &level, 1, 100) == I2C_STATUS_TIMEOUT);
  i2c_init();
  /* 30 clocks, of 169 + 4 cycles of 8 MHz and 100 ns each. */
  const uint64_t start = is31sim_now_ns();
  CHECK(i2c_write_register(CHIP, FIRST_PWM, &level, 1, 100) == I2C_STATUS_SUCCESS);
  CHECK(microseconds_since(start) / 10 == 65);
  puts("all as on ChibiOS");
  return 0;
}
