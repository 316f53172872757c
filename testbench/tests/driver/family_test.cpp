// The classes of the 3736, 3236, 3731, 3741 and SNLED27351, against the models.
#include <gtest/gtest.h>
#include <is31sim/board.h>
#include <is31sim/driver.h>
#include <is31sim/sweep.h>

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;
constexpr is31::status done = is31::status::ok;

template <typename Driver>
void expect_each_led_in_its_place(const std::string& chip, int address, int rows, int columns,
                                  double full_ma) {
  board bench;
  const auto& model = bench.add(chip + "@" + std::to_string(address));
  Driver leds(bench.i2c(), address);
  ASSERT_EQ(leds.begin(), done);
  const auto pwm_of = [&](int led) { return 1 + led * 7 % 255; };
  for (int led = 0; led < rows * columns; ++led) {
    EXPECT_TRUE(leds.set_led(led / columns + 1, led % columns + 1, pwm_of(led)));
  }
  EXPECT_FALSE(leds.set_led(rows + 1, 1, 1) || leds.set_led(1, columns + 1, 1));
  ASSERT_EQ(leds.flush(), done);
  for (int led = 0; led < rows * columns; ++led) {
    const double expected = full_ma * pwm_of(led) / 255;
    EXPECT_NEAR(model.led(led / columns + 1, led % columns + 1).milliamps(), expected,
                expected * 1e-3);
  }

  Driver restarted(bench.i2c(), address);
  restarted.take_over();
  restarted.set_led(1, 2, 255);
  ASSERT_EQ(restarted.flush(), done);
  EXPECT_NEAR(model.led(1, 2).milliamps(), full_ma, full_ma * 1e-3);
  EXPECT_FALSE(model.led(1, 1).is_on() || model.led(rows, columns).is_on());
}

TEST(FamilyDriver, LightsEachLedInItsPlace) {
  expect_each_led_in_its_place<is31::is31fl3736>("3736", 0x56, 12, 8, 3.268);
  expect_each_led_in_its_place<is31::is31fl3731>("3731", 0x75, 9, 16, 3.222);
  expect_each_led_in_its_place<is31::is31fl3741>("3741", 0x31, 9, 39, 3.739);
  expect_each_led_in_its_place<is31::snled27351>("SNLED27351", 0x77, 12, 16, 3.323);
}

TEST(FamilyDriver, ReachesTheLastOf36Outputs) {
  board bench;
  const auto& model = bench.add("3236A@0x3c");
  is31::is31fl3236a leds(bench.i2c(), 0x3c);
  ASSERT_EQ(leds.begin(), done);
  EXPECT_TRUE(leds.set_led(36, 181));
  EXPECT_FALSE(leds.set_led(37, 181));
  ASSERT_EQ(leds.flush(), done);
  EXPECT_NEAR(model.out(36).milliamps(), 16.29, 0.01);
}

template <typename Driver>
void expect_faults_found(const std::string& chip, int address, void (*prepare)(Driver&)) {
  board bench;
  bench.set_corner(timing_corner::slow);
  const auto& model = bench.add(chip + "@" + std::to_string(address));
  Driver leds(bench.i2c(), address);
  ASSERT_EQ(leds.begin(), done);
  prepare(leds);
  typename Driver::faults found;
  ASSERT_EQ(leds.detect_faults(found), done);
  EXPECT_FALSE(found.any());
  model.led(9, 16).set_fault(led_fault::open);
  model.led(2, 9).set_fault(led_fault::shorted);
  ASSERT_EQ(leds.detect_faults(found), done);
  EXPECT_TRUE(found.is_open(9, 16) && found.is_shorted(2, 9));
  EXPECT_FALSE(found.is_shorted(9, 16) || found.is_open(2, 9));
}

TEST(FamilyDriver, FindsFaultsOnASlowChip) {
  expect_faults_found<is31::is31fl3741a>("3741A", 0x30, [](auto& leds) {
    EXPECT_EQ(leds.set_pwm_frequency(is31::scaled_pwm::hz_900), done);
  });
  expect_faults_found<is31::snled27351>("CKLED2001", 0x74,
                                        [](auto& leds) { EXPECT_EQ(leds.set_rows(9), done); });
}

TEST(FamilyDriver, PlaysAndFadesAtTheNearestTimes) {
  board bench;
  const auto& model = bench.add("3731@0x74");
  is31::is31fl3731 leds(bench.i2c(), 0x74);
  ASSERT_EQ(leds.begin(), done);
  ASSERT_EQ(leds.draw_to(3), done);
  leds.set_led(1, 1, 255);
  // 104 ms in, 253 ms held, 52 ms out and 14 ms dark.
  ASSERT_EQ(leds.start_breathing(100, 250, 60, 15), done);
  ASSERT_EQ(leds.play(3, 1, 250, 1), done);
  bench.run_for(90ms);
  EXPECT_LT(model.led(1, 1).milliamps(), 3);
  bench.run_for(20ms);
  EXPECT_NEAR(model.led(1, 1).milliamps(), 3.222, 0.001);

  is31::is31fl3731::play_state state;
  bench.run_for(312ms);
  ASSERT_EQ(leds.read_state(state), done);
  EXPECT_TRUE(state.frame() == 3 && !state.finished());
  bench.run_for(2ms);
  ASSERT_EQ(leds.read_state(state), done);
  EXPECT_TRUE(state.frame() == 4 && state.finished());
}

TEST(FamilyDriver, WakesAChipThatNacksWhileItWakes) {
  board bench;
  const auto& model = bench.add("SNLED27351@0x74,wake_time=128us");
  is31::snled27351 leds(bench.i2c(), 0x74);
  ASSERT_EQ(leds.begin(), done);
  leds.set_led(1, 1, 255);
  ASSERT_EQ(leds.flush(), done);
  ASSERT_EQ(leds.sleep_deeply(), done);
  EXPECT_EQ(leds.wake(), is31::status::nack);
  ASSERT_EQ(leds.flush(), done);
  EXPECT_NEAR(model.led(1, 1).milliamps(), 3.323, 0.001);
}

template <typename Driver>
void expect_every_loss_repaired(const std::string& chip, int address) {
  const sweep_report report = sweep_lost_bytes([&](board& fresh) {
    fresh.add(chip + "@" + std::to_string(address));
    Driver leds(fresh.i2c(), address);
    bool clean = leds.begin() == done;
    leds.set_led(9, 16, 181);
    clean &= leds.flush() == done;
    return clean || leds.flush() != done;
  });
  EXPECT_GT(report.losses.size(), 200U) << chip;
  for (const lost_byte& loss : report.losses) {
    ASSERT_TRUE(loss.noticed && loss.repaired) << chip << ": " << report;
  }
}

TEST(FamilyDriver, NoticesAndRepairsEveryLoss) {
  expect_every_loss_repaired<is31::is31fl3731>("3731", 0x74);
  expect_every_loss_repaired<is31::is31fl3741a>("3741A", 0x30);
  expect_every_loss_repaired<is31::snled27351>("SNLED27351", 0x74);
}

}  // namespace
}  // namespace is31sim::tests
