// The driver under the public sweep, as a user would try it.
#include <gtest/gtest.h>
#include <is31sim/driver.h>
#include <is31sim/sweep.h>

namespace is31sim::tests {
namespace {

constexpr is31::status ok = is31::status::ok;

// One flush, and the sweep is told that there was an error.
template <typename Driver>
bool repair(Driver& leds) {
  leds.flush();
  return false;
}

template <typename Driver>
bool matrix_firmware(is31::bus& bus) {
  Driver leds(bus, 0x50);
  bool clean = leds.begin() == ok;
  leds.set_led(3, 5, 181);
  leds.set_led(6, 8, 9);
  leds.set_engine(1, 1, is31::engine::first);
  clean &= leds.start_breathing({840, 0, 840, 420}) == ok;
  typename Driver::faults found;
  clean &= leds.detect_faults(found) == ok;
  return clean || repair(leds);
}

bool output_firmware(is31::bus& bus) {
  is31::is31fl3235a leds(bus, 0x3c);
  bool clean = leds.begin() == ok;
  leds.fill(128);
  leds.set_scale(4, is31::current_scale::third);
  clean &= leds.flush() == ok;
  return clean || repair(leds);
}

void expect_survival(const std::string& chip, bool (*firmware)(is31::bus&)) {
  const sweep_report report = sweep_lost_bytes([&](board& fresh) {
    fresh.add(chip);
    fresh.set_buffer_size(32);
    return firmware(fresh.i2c());
  });
  EXPECT_GT(report.losses.size(), 60) << chip;
  for (const lost_byte& loss : report.losses) {
    ASSERT_TRUE(loss.noticed && loss.repaired) << chip << ": " << report;
  }
}

TEST(DriverSweep, NoticesAndRepairsEveryLossOnAllSixParts) {
  expect_survival("3733@0x50", matrix_firmware<is31::is31fl3733>);
  expect_survival("3733b@0x50", matrix_firmware<is31::is31fl3733b>);
  expect_survival("3737@0x50", matrix_firmware<is31::is31fl3737>);
  expect_survival("3737b@0x50", matrix_firmware<is31::is31fl3737b>);
  expect_survival("3738@0x50", matrix_firmware<is31::is32fl3738>);
  expect_survival("3235a@0x3c", output_firmware);
}

}  // namespace
}  // namespace is31sim::tests
