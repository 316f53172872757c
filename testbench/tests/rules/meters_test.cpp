#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using namespace std::chrono_literals;

// A 3733 at GCC 255: a cell conducts 41.84 mA, and at PWM 255 its mean is 3.268 mA.
constexpr double cell_ma = 42.0 * 255 / 256;
constexpr double cell_mean_ma = cell_ma * 255 / 256 / 12.75;
constexpr double running_ma = 2;
constexpr double close = 1e-6;

// The first chip lights all of SW1 and the second all of SW2.
std::string two_rows(int first_configuration, int second_configuration) {
  return two_3733s + start(second_configuration, 0xff, 0x53) + start(first_configuration, 0xff) +
         fill(1, 0x00, 16, 0xff) + fill(1, 0x10, 16, 0xff, 0x53) + wait("1s");
}

TEST(SupplyMeter, AddsUpTheChips) {
  const supply_current supply = play(two_rows(0x01, 0x01)).supply;
  const double both = 2 * running_ma + 32 * cell_mean_ma;
  EXPECT_NEAR(supply.final_ma, both, close);
  EXPECT_NEAR(supply.max_ma, both, close);
  EXPECT_NEAR(supply.mean_ma, both, 0.01 * both);
}

TEST(SupplyMeter, TakesFreeChipsInTheirWorstAlignment) {
  EXPECT_NEAR(play(two_rows(0x01, 0x01)).supply.peak_ma, 2 * running_ma + 32 * cell_ma, close);
}

TEST(SupplyMeter, TakesSynchronisedChipsRowByRow) {
  const double one_row = 2 * running_ma + 16 * cell_ma;
  EXPECT_NEAR(play(two_rows(0x41, 0x81)).supply.peak_ma, one_row, close);
  // The slave goes dark as its master leaves the group.
  EXPECT_NEAR(play(two_rows(0x41, 0x81) + configure(0x01)).supply.peak_ma, one_row, close);
  EXPECT_NEAR(play(two_rows(0x41, 0x81) + configure(0x01, 0x53) + wait("2ms")).supply.peak_ma,
              one_row + 16 * cell_ma, close);
}

TEST(SupplyMeter, DoesNotAddHighsThatNeverCoincide) {
  const std::string in_turn = two_3733s + start(0x01, 0xff) + start(0x01, 0xff, 0x53) +
                              fill(1, 0, 16, 0xff) + fill(1, 0, 16, 0) + fill(1, 0, 8, 0xff, 0x53);
  EXPECT_NEAR(play(in_turn).supply.max_ma, 2 * running_ma + 16 * cell_mean_ma, close);
}

TEST(SupplyMeter, SeesAHighInsideABurst) {
  const std::string moved =
      one_3733 + start(0x01, 0xff) + set(1, {0x01, 0xff}) + send({0, 0xff, 0});
  for (const run_options& options : {plain, plain.on_pins()}) {
    const supply_current supply = play(moved, options).supply;
    EXPECT_NEAR(supply.final_ma, running_ma + cell_mean_ma, close);
    EXPECT_NEAR(supply.max_ma, running_ma + 2 * cell_mean_ma, close);
  }
}

TEST(SupplyMeter, SeesABreathsHighBetweenChanges) {
  const std::string one_breath = two_3733s + start(0x01, 0xff, 0x53) + set(1, {0, 0xff}, 0x53) +
                                 start(0x01, 0xff) + fill(2, 0, 16, 1) + set(3, {0x05, 1}) +
                                 configure(0x03) + send({0x0e, 0});
  const supply_current supply = play(one_breath + wait("1s")).supply;
  EXPECT_NEAR(supply.final_ma, 2 * running_ma + cell_mean_ma, close);
  EXPECT_NEAR(supply.max_ma, 2 * running_ma + 17 * cell_mean_ma, close);
  EXPECT_NEAR(supply.peak_ma, 2 * running_ma + 17 * cell_ma, close);
  EXPECT_LT(play(one_breath + wait("100ms")).supply.max_ma, 2 * running_ma + 8 * cell_mean_ma);
}

TEST(SupplyMeter, GivesTheShutdownCurrentOfAnIdleBoard) {
  const supply_current supply = play(two_3733s + wait("1s")).supply;
  EXPECT_NEAR(supply.max_ma, 0.004, 1e-9);
  EXPECT_NEAR(supply.peak_ma, 0.004, 1e-9);
}

// At 400 kHz a transaction of n bytes takes 9n + 3 clocks of 2.5 us.
constexpr picoseconds short_write = 75us;
const std::string set_up = one_3733 + "device 0x57\n" + start() + page(1) + wait("10ms");

TEST(TrafficMeter, CountsTheBus) {
  const meters::traffic_figures traffic =
      play(one_3733 + "device 0x57\n" + page(1) + "w1@0x50 0xf1 r1\nw0@0x51\n" + send({1, 2}, 0x57))
          .traffic;
  EXPECT_EQ(traffic.transactions, 5);
  EXPECT_EQ(traffic.bytes, 3 + 3 + 4 + 1 + 3);
  EXPECT_EQ(traffic.nacks, 1);
  EXPECT_EQ(traffic.other_transactions, 2);
  EXPECT_EQ(traffic.busy, 3 * short_write + (41 + 12) * 2500ns);
  EXPECT_EQ(traffic.fastest_clock_period, 2500ns);
  EXPECT_EQ(traffic.updates, 0);
  EXPECT_EQ(traffic.longest_update, std::nullopt);
  EXPECT_EQ(traffic.first_light, std::nullopt);
}

TEST(TrafficMeter, TakesAWholeRunOfTransactionsAsOneUpdate) {
  const meters::traffic_figures traffic =
      play(set_up + page(1) + send({0, 1}) + wait("999us") + send({1, 1}) + page(1)).traffic;
  EXPECT_EQ(traffic.updates, 1);
  EXPECT_EQ(traffic.longest_update, 6 * short_write + 999us);
}

TEST(TrafficMeter, EndsAnUpdateAtAGapThatOtherDevicesMayFill) {
  const std::string busy_gap = "repeat 14\n" + send({1, 2}, 0x57) + "end\n";
  const std::string first_update = set_up + send({0, 1});
  for (const std::string& gap : {wait("1ms"), busy_gap}) {
    const meters::traffic_figures traffic = play(first_update + gap + send({1, 1})).traffic;
    EXPECT_EQ(traffic.updates, 2);
    EXPECT_EQ(traffic.longest_update, short_write);
  }
}

TEST(TrafficMeter, CountsOnlyTrafficThatChangesAnLed) {
  const std::string then = wait("5ms") + send({0, 1}) + "pin u1 SDB 0\n" + wait("5ms");
  EXPECT_EQ(play(set_up + send({0, 1}) + then).traffic.updates, 1);
}

TEST(TrafficMeter, CountsTheFramesThatShowAHalfWrittenPicture) {
  // 191 byte times are 4.298 ms, which is 2.6 frames of 1.632 ms and so touches 3 or 4.
  const std::string frame = "w193@0x50 0x00 0x40=\n";
  const std::int64_t torn = play(set_up + frame).traffic.torn_frames;
  EXPECT_GE(torn, 3);
  EXPECT_LE(torn, 4);
  EXPECT_EQ(play(set_up + frame, plain.on_pins()).traffic.torn_frames, torn);
  EXPECT_EQ(play(set_up + send({0, 1}) + wait("5ms") + send({0, 2})).traffic.torn_frames, 0);
  EXPECT_EQ(
      play(one_3733 + page(1) + frame + switches_on() + set(3, {0, 1, 1})).traffic.torn_frames, 0);
}

TEST(TrafficMeter, CountsALateCapturesBytesBeforeItsFirstPageSelect) {
  const std::string traffic = one_3733 + send({0x00, 1, 2, 3}) + light_one;
  EXPECT_EQ(play(traffic, plain.late_capture()).traffic.unapplied_bytes, 3);
}

}  // namespace
}  // namespace is31sim::rule_tests
