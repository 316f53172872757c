#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

std::uint8_t result(bare_chip& chip, std::uint8_t address) {
  chip.select(0);
  return chip.read(address);
}

TEST(Detection, IsReadyAfterTwoFrames) {
  bare_chip chip{part::is31fl3733};
  chip->set_led_fault({}, chip.led(2, 3), led_fault::open);
  chip->set_led_fault({}, chip.led(12, 16), led_fault::shorted);
  chip.enable(0x05, 1);
  chip.wait(3263us);
  EXPECT_EQ(result(chip, 0x1a), 0);
  chip.wait(1us);
  EXPECT_EQ(result(chip, 0x1a), 0x04);
  EXPECT_EQ(result(chip, 0x47), 0x80);
  EXPECT_EQ(chip.read(0xf1), 0) << "a masked event leaves no flag";
}

TEST(Detection, RefreshesOnlyLedsThatAreOnAndOnlyAtAnEdge) {
  bare_chip chip{part::is31fl3733};
  chip->set_led_fault({}, 0, led_fault::open);
  chip.enable(0x05, 1);
  chip.wait(4ms);
  chip->set_led_fault(chip.now(), 0, led_fault::none);
  chip->set_led_fault(chip.now(), 1, led_fault::open);
  chip.write(3, 0x00, {0x05});
  chip.wait(4ms);
  EXPECT_EQ(result(chip, 0x18), 0x01);

  chip.write(0, 0x00, {0xfe});
  chip.write(3, 0x00, {0x01});
  chip.write(3, 0x00, {0x05});
  chip.wait(4ms);
  EXPECT_EQ(result(chip, 0x18), 0x03);
}

TEST(Detection, WaitsForTheScan) {
  bare_chip chip{part::is31fl3733};
  chip.enable(0x04, 1);
  chip.wait(1s);
  chip.write(3, 0x00, {0x01});
  EXPECT_EQ(chip->next_event(), 1s + 3264us);
}

TEST(Detection, OfA3738UsesTheSecondCellOfTheFirstRow) {
  bare_chip chip{part::is32fl3738};
  chip->set_led_fault({}, chip.led(1, 1), led_fault::open);
  chip->set_led_fault({}, chip.led(6, 8), led_fault::open);
  chip.enable(0x05, 1);
  chip.wait(4ms);
  EXPECT_EQ(result(chip, 0x18), 0x02);
  EXPECT_EQ(result(chip, 0x1a), 0x00);
  EXPECT_EQ(result(chip, 0x2d), 0x80);
}

TEST(Interrupt, ClearsItselfAfterEightMilliseconds) {
  bare_chip chip{part::is31fl3733};
  chip->set_led_fault({}, 0, led_fault::shorted);
  chip.send({0xf0, 0x0b});
  chip.enable(0x05, 1);
  chip->advance_to(3264us + 7999us);
  EXPECT_FALSE(chip->status().intb);
  EXPECT_EQ(chip->status().interrupt_flags, 0x02);
  chip.wait(1us);
  EXPECT_TRUE(chip->status().intb);
  EXPECT_EQ(chip.read(0xf1), 0);
}

}  // namespace
}  // namespace is31sim::tests
