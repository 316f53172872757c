#include <i2c_master.h>
#include <quantum.h>
#include <quantum/color.h>

#include "testbench/tests/platforms/wired_board.h"

namespace is31sim::tests {
namespace {

class Qmk : public wired_board {
 protected:
  Qmk() : wired_board("PB5", "GP17") { i2c_init(); }

  static i2c_status_t send(uint8_t address, uint16_t timeout = 100, uint16_t count = 2) {
    const std::vector<uint8_t> levels(count, 7);
    return i2c_writeReg(address << 1, first_pwm, levels.data(), count, timeout);
  }
};

TEST_F(Qmk, TheKeyboardsFoldersGiveItsLedCountAndAnStm32F4sClock) {
  EXPECT_EQ(RGB_MATRIX_LED_COUNT, 3);
  EXPECT_EQ(g_led_config.point[2].y, 64);
  EXPECT_EQ(time_of([] { send(plain); }), clocks_for(3) * 10us);
}

TEST_F(Qmk, RegistersAreWrittenAndReadAtShiftedAddresses) {
  EXPECT_EQ(send(plain), I2C_STATUS_SUCCESS);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 1), 7);
  const uint8_t unlock[] = {lock, unlocked};
  uint8_t value = 0;
  EXPECT_EQ(i2c_transmit(matrix << 1, unlock, 2, 100), I2C_STATUS_SUCCESS);
  EXPECT_EQ(i2c_read_register(matrix << 1, lock, &value, 1, 100), I2C_STATUS_SUCCESS);
  EXPECT_EQ(value, unlocked);
  EXPECT_EQ(bench.timing().transactions, 3);
}

TEST_F(Qmk, ASixteenBitRegisterGoesHighByteFirst) {
  i2c_write_register16(plain << 1, first_pwm << 8 | 9, nullptr, 0, 100);
  EXPECT_EQ(plain_chip.peek(0, first_pwm), 9);
}

TEST_F(Qmk, APingBreaksNoRule) {
  EXPECT_EQ(i2c_ping_address(matrix << 1, 100), I2C_STATUS_SUCCESS);
  EXPECT_EQ(i2c_ping_address(absent << 1, 100), I2C_STATUS_ERROR);
  EXPECT_THAT(bench, ::testing::Not(HasFinding("no-ack")));
}

TEST_F(Qmk, FailuresHaveTheirStatus) {
  EXPECT_EQ(send(absent), I2C_STATUS_ERROR);
  bench.lose_byte(3);
  EXPECT_EQ(send(plain), I2C_STATUS_ERROR);
  bench.stick_bus(50ms);
  EXPECT_EQ(send(plain, 10), I2C_STATUS_TIMEOUT);
  EXPECT_EQ(send(plain, I2C_TIMEOUT_INFINITE), I2C_STATUS_SUCCESS);
}

// A byte takes 90 us, so the address, the register and nine levels fit in a millisecond.
TEST_F(Qmk, ATransferThatTimesOutStopsThere) {
  EXPECT_EQ(send(plain, 1, 28), I2C_STATUS_TIMEOUT);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 8), 7);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 9), 0);
  EXPECT_THAT(bench.summary(), HasSubstr("timed out after 10 of its 29 bytes"));
  EXPECT_EQ(send(plain, 1, 9), I2C_STATUS_SUCCESS);
}

TEST_F(Qmk, ATimeoutOfZeroSendsNothing) {
  EXPECT_EQ(send(plain, I2C_TIMEOUT_IMMEDIATE), I2C_STATUS_TIMEOUT);
  EXPECT_EQ(bench.timing().transactions, 0);
  EXPECT_THAT(bench.summary(), HasSubstr("timeout of 0"));
}

TEST_F(Qmk, PinsGoByEitherSpelling) {
  setPinOutput(PAD_SDB_PIN);
  EXPECT_TRUE(sdb_is_low());
  gpio_toggle_pin(PAD_SDB_PIN);
  EXPECT_FALSE(sdb_is_low());
  start_detecting_an_open_led();
  EXPECT_TRUE(gpio_read_pin(GP17));
  wait_ms(4);
  EXPECT_FALSE(gpio_read_pin(GP17));
}

TEST_F(Qmk, TheShortTimerWraps) {
  wait_ms(65530);
  const uint16_t start = timer_read();
  wait_ms(10);
  EXPECT_EQ(timer_read(), 4);
  EXPECT_EQ(timer_elapsed(start), 10);
  EXPECT_EQ(timer_read32(), 65540U);
}

TEST_F(Qmk, I2cDriverChoosesTheBus) {
  chip_handle& on_second = bench.add("3235a@0x3c,bus=2");
  EXPECT_EQ(time_of([] { send(plain); }), clocks_for(3) * 10us);
  EXPECT_EQ(on_second.peek(0, first_pwm), 7);
  EXPECT_EQ(plain_chip.peek(0, first_pwm), 0);
}

}  // namespace
}  // namespace is31sim::tests
