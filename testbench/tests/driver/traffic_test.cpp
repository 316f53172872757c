// The bytes that the driver sends, against the datasheets' register maps.
#include <gtest/gtest.h>

#include <cmath>

#include "testbench/tests/driver/recording_bus.h"

namespace is31sim::tests {
namespace {

using is31::status;
using is31::strap;

const step unlock = {0xfe, 0xc5};
step page(int number) { return {0xfd, number}; }

// A driver after begin(), which leaves a matrix on page 3.
template <typename Driver, int Address = 0x50>
struct started {
  explicit started(std::size_t buffer = 256) : bus(buffer), leds(bus, Address, &bus) {
    EXPECT_EQ(leds.begin(), status::ok);
    setup = bus.take();
  }
  steps flushed() {
    EXPECT_EQ(leds.flush(), status::ok);
    return bus.take();
  }

  recording_bus bus;
  Driver leds;
  steps setup;
};
using started_3235a = started<is31::is31fl3235a, 0x3c>;

static_assert(is31::is31fl3733::address(strap::sda, strap::scl) == 0x59);
static_assert(is31::is31fl3737::address(strap::vcc) == 0x5f);
static_assert(is31::is32fl3738::address(strap::scl) == 0x55);
static_assert(is31::is31fl3235a::address(strap::sda) == 0x3e);

TEST(MatrixTraffic, BeginResetsWaitsSetsUpAndThenRaisesSdb) {
  EXPECT_EQ(started<is31::is31fl3737>().setup, (steps{unlock,
                                                      page(3),
                                                      read_of(0x11, 1),
                                                      pause_of(10000),
                                                      unlock,
                                                      page(0),
                                                      burst(0, 24, 0x3f),
                                                      unlock,
                                                      page(3),
                                                      {0x0f, 7, 7},
                                                      {0x00, 0x01, 0xff},
                                                      pin_at(true)}));
}

TEST(MatrixTraffic, SendsNothingToAnAddressThePartCannotHave) {
  recording_bus bus;
  EXPECT_EQ(is31::is31fl3733(bus, 0xa0).sleep(), status::invalid_argument);
  EXPECT_EQ(is31::is31fl3737(bus, 0x51).begin(), status::invalid_argument);
  EXPECT_EQ(is31::is31fl3235a(bus, 0x78).begin(), status::invalid_argument);
  EXPECT_EQ(bus.take(), steps(3, pause_of(10000)));
}

TEST(MatrixTraffic, RefusesABufferWithNoRoomForData) {
  for (const std::size_t buffer : {0, 1}) {
    recording_bus bus(buffer);
    EXPECT_EQ(is31::is31fl3733(bus, 0x50).begin(), status::invalid_argument);
  }
}

TEST(MatrixTraffic, SendsOnlyChangesAndSelectsThePageOnce) {
  started<is31::is31fl3733> chip;
  EXPECT_EQ(chip.flushed(), steps{});
  chip.leds.set_led(3, 5, 181);
  EXPECT_EQ(chip.flushed(), (steps{unlock, page(1), {0x24, 181}}));
  chip.leds.set_led(3, 5, 181);
  chip.leds.set_led(12, 16, 9);
  EXPECT_EQ(chip.flushed(), (steps{{0xbf, 9}}));
  EXPECT_EQ(chip.leds.led(3, 5), 181);
}

TEST(MatrixTraffic, BridgesAGapOfTwoButNotOfThree) {
  started<is31::is31fl3733> chip;
  for (const int cs : {1, 4, 8}) {
    chip.leds.set_led(1, cs, cs);
  }
  EXPECT_EQ(chip.flushed(), (steps{unlock, page(1), {0, 1, 0, 0, 4}, {7, 8}}));
}

TEST(MatrixTraffic, IgnoresLedsThatDoNotExist) {
  started<is31::is31fl3737> chip;
  EXPECT_FALSE(chip.leds.set_led(0, 1, 9));
  EXPECT_FALSE(chip.leds.set_led(1, 13, 9));
  EXPECT_FALSE(chip.leds.switch_led(13, 1, false));
  EXPECT_FALSE(chip.leds.set_engine(1, 0, is31::engine::first));
  EXPECT_EQ(chip.leds.led(200, 200), 0);
  EXPECT_EQ(chip.flushed(), steps{});
}

TEST(MatrixTraffic, SkipsThe3737sGap) {
  started<is31::is31fl3737> chip;
  chip.leds.set_led(2, 7, 1);
  chip.leds.switch_led(2, 7, false);
  EXPECT_EQ(chip.flushed(), (steps{unlock, page(0), {3, 0x3e}, unlock, page(1), {0x18, 1}}));
}

TEST(MatrixTraffic, WritesAllFourCellsOfA3738Led) {
  started<is31::is32fl3738> chip;
  chip.leds.set_led(2, 3, 7);
  chip.leds.set_engine(2, 3, is31::engine::third);
  EXPECT_EQ(chip.flushed(), (steps{unlock,
                                   page(1),
                                   {0x24, 7, 7},
                                   {0x34, 7, 7},
                                   unlock,
                                   page(2),
                                   {0x24, 3, 3},
                                   {0x34, 3, 3}}));
}

TEST(MatrixTraffic, SettingsGoAtOnceAndLeaveThePictureAlone) {
  started<is31::is31fl3733b> chip;
  chip.leds.set_led(1, 1, 1);
  chip.leds.set_global_current(0x40);
  chip.leds.set_pwm_frequency(is31::matrix_pwm::khz_2_1);
  chip.leds.set_sync(is31::sync_role::slave);
  chip.leds.sleep();
  chip.leds.set_deghost(is31::pull_up_3733b::k3, is31::pull_down_3733b::k68);
  chip.leds.enable_interrupts(is31::on_shorted_led | is31::release_after_8ms);
  EXPECT_EQ(chip.leds.enable_interrupts(0x10), status::invalid_argument);
  EXPECT_EQ(chip.bus.take(),
            (steps{{1, 0x40}, {0, 0x19}, {0, 0x99}, {0, 0x98}, {0x0f, 3, 4}, {0xf0, 0x0a}}));
}

TEST(MatrixTraffic, StopsAtALostUnlockOrPageSelectAndSelectsAgain) {
  for (const int lost : {1, 2}) {
    started<is31::is31fl3733> chip;
    chip.leds.set_led(1, 1, 5);
    chip.bus.fail_transfer(lost);
    EXPECT_EQ(chip.leds.flush(), status::bus_error);
    EXPECT_EQ(chip.bus.take().size(), lost);
    EXPECT_EQ(chip.flushed(), (steps{unlock, page(1), {0, 5}}));
  }
}

TEST(MatrixTraffic, RewritesTheSettingsBeforeSdbRisesEvenAfterAFailure) {
  started<is31::is31fl3733> chip;
  chip.leds.power_down();
  EXPECT_EQ(chip.flushed(), steps{pin_at(false)});
  chip.bus.fail_transfer(1);
  EXPECT_EQ(chip.leds.power_up(), status::bus_error);
  EXPECT_EQ(chip.flushed(),
            (steps{unlock, unlock, page(3), {0x0f, 7, 7}, {0, 1, 0xff}, pin_at(true)}));
}

TEST(MatrixTraffic, HardwareShutdownNeedsThePin) {
  recording_bus bus;
  is31::is31fl3733 leds(bus, 0x50);
  EXPECT_EQ(leds.power_down(), status::invalid_argument);
  EXPECT_EQ(leds.power_up(), status::invalid_argument);
  EXPECT_EQ(bus.take(), steps{});
}

TEST(MatrixTraffic, StartsBreathingInTheDatasheetsOrder) {
  started<is31::is31fl3733> chip;
  is31::breath program(840, 420, 26880, 107520, 0x234);
  program.first_phase = is31::breath_phase::off;
  program.ends_lit = true;
  chip.leds.start_breathing(program);
  EXPECT_EQ(
      chip.bus.take(),
      (steps{
          {2, 0x44, 0xf4, 0x72, 0x34, 0, 2, 0, 0, 0, 2, 0, 0}, {0, 0x01}, {0, 0x03}, {0x0e, 0}}));
  program.loops = 4096;
  EXPECT_EQ(chip.leds.start_breathing(program), status::invalid_argument);
}

TEST(MatrixTraffic, RoundsBreathTimesForThePwmFrequency) {
  started<is31::is31fl3737b> chip;
  const auto times = [&](const is31::breath& wanted) {
    const is31::breath actual = chip.leds.nearest_breath(wanted);
    return std::vector{actual.rise_ms, actual.hold_ms, actual.fall_ms, actual.off_ms};
  };
  using list = std::vector<std::uint32_t>;
  EXPECT_EQ(times({0, 104, 1000, 106}), (list{210, 0, 840, 210}));
  EXPECT_EQ(times({~0U, ~0U, 1300, ~0U}), (list{26880, 26880, 1680, 107520}));
  chip.leds.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
  EXPECT_EQ(times({0, 0, 1000, 0}), (list{70, 0, 1120, 70}));
  chip.leds.set_pwm_frequency(is31::matrix_pwm::khz_1_05);
  EXPECT_EQ(times({0, 1000, 3000, ~0U}), (list{1680, 1680, 3360, 860160}));
}

TEST(MatrixTraffic, KeepsThePwmFrequencyWhileBreathing) {
  started<is31::is31fl3733b> chip;
  chip.leds.start_breathing({210, 0, 210, 0});
  EXPECT_EQ(chip.leds.set_pwm_frequency(is31::matrix_pwm::khz_26_7), status::invalid_argument);
  chip.leds.stop_breathing();
  EXPECT_EQ(chip.leds.set_pwm_frequency(is31::matrix_pwm::khz_26_7), status::ok);
}

TEST(MatrixTraffic, DetectsAtTheLeastCurrentInReadsThatFitTheBuffer) {
  started<is31::is31fl3733> chip(17);
  chip.leds.switch_led(1, 2, false);
  chip.flushed();
  chip.bus.answer = 0x03;
  is31::is31fl3733::faults found;
  EXPECT_EQ(chip.leds.detect_faults(found), status::ok);
  EXPECT_EQ(chip.bus.take(), (steps{unlock,
                                    page(3),
                                    {1, 1},
                                    {0, 5},
                                    pause_of(3750),
                                    {0, 1, 0xff},
                                    unlock,
                                    page(0),
                                    read_of(0x18, 16),
                                    read_of(0x28, 8),
                                    read_of(0x30, 16),
                                    read_of(0x40, 8)}));
  EXPECT_TRUE(found.is_open(1, 1));
  EXPECT_FALSE(found.is_open(1, 2)) << "switched off, so its bit is stale";

  chip.bus.fail_transfer(9);
  EXPECT_EQ(chip.leds.detect_faults(found), status::bus_error);
  EXPECT_FALSE(found.any());
  chip.leds.sleep();
  EXPECT_EQ(chip.leds.detect_faults(found), status::invalid_argument);
}

TEST(MatrixTraffic, DecodesEvents) {
  started<is31::is31fl3733> chip;
  is31::events happened;
  chip.bus.answer = 0x12;
  chip.leds.read_events(happened);
  EXPECT_EQ(chip.bus.take(), steps{read_of(0xf1, 1)});
  EXPECT_TRUE(happened.shorted_led() && happened.finished(is31::engine::third));
  EXPECT_FALSE(happened.open_led() || happened.finished(is31::engine::first) ||
               happened.finished(is31::engine::none));
}

TEST(OutputTraffic, BeginSwitchesEveryOutputOn) {
  EXPECT_EQ(
      started_3235a().setup,
      (steps{{0x4f, 0}, pause_of(10000), burst(0x2a, 28, 1), {0x25, 0}, {0x00, 1}, pin_at(true)}));
}

TEST(OutputTraffic, UpdatesOnceAfterTheChanges) {
  started_3235a chip;
  EXPECT_EQ(chip.flushed(), steps{});
  EXPECT_FALSE(chip.leds.set_led(29, 1));
  chip.leds.set_led(28, 128);
  chip.leds.set_scale(4, is31::current_scale::third);
  chip.leds.switch_led(1, false);
  chip.leds.preload();
  EXPECT_EQ(chip.bus.take(), (steps{{0x20, 128}, {0x2a, 0, 1, 1, 5}}));
  EXPECT_EQ(chip.flushed(), (steps{{0x25, 0}}));
}

TEST(OutputTraffic, SettingsGoAtOnce) {
  started_3235a chip;
  chip.leds.set_pwm_frequency(is31::output_pwm::khz_22);
  chip.leds.set_blanked(true);
  chip.leds.sleep();
  EXPECT_EQ(chip.bus.take(), (steps{{0x4b, 1}, {0x4a, 1}, {0x00, 0}}));
}

TEST(Gamma, FollowsAPowerOf2Point2AndNeverFalls) {
  EXPECT_EQ(is31::gamma_correct(0), 0);
  EXPECT_EQ(is31::gamma_correct(1), 1);
  EXPECT_EQ(is31::gamma_correct(255), 255);
  for (int level = 1; level <= 255; ++level) {
    EXPECT_NEAR(is31::gamma_correct(level), 255 * std::pow(level / 255.0, 2.2), 2);
    EXPECT_GE(is31::gamma_correct(level), is31::gamma_correct(level - 1));
  }
}

}  // namespace
}  // namespace is31sim::tests
