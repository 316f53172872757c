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

TEST(SupplyMeter, CallsOnlyASumOverSeparateOscillatorsABound) {
  EXPECT_TRUE(play(two_rows(0x01, 0x01)).supply.peak_is_bound);
  EXPECT_FALSE(play(two_rows(0x01, 0x01)).supply.max_is_bound);
  EXPECT_FALSE(play(two_rows(0x41, 0x81)).supply.peak_is_bound);
  EXPECT_FALSE(play(two_rows(0x01, 0x00)).supply.peak_is_bound);
}

// Every phase is 0.21 s, and the second chip starts with its fall.
std::string opposite_breaths(int first_configuration, int second_configuration) {
  const auto breathe = [](int configuration, int first_phase, int address) {
    return fill(2, 0, 16, 1, address) + set(3, {0x02, 2, 2, first_phase << 4}, address) +
           start(configuration, 0xff, address) + set(3, {0x0e, 0}, address);
  };
  return two_3733s + breathe(first_configuration, 0, 0x50) +
         breathe(second_configuration, 2, 0x53) + wait("1h");
}

TEST(SupplyMeter, AddsSynchronisedBreathsAtTheirActualLevels) {
  const run_options budget = plain.with([](board_spec& board) { board.budget_ma = 80; });
  const run_result synced = play(opposite_breaths(0x43, 0x83), budget);
  EXPECT_NEAR(synced.supply.max_ma, 2 * running_ma + 16 * cell_mean_ma, 0.5);
  EXPECT_FALSE(synced.supply.max_is_bound);
  EXPECT_EQ(finding_of(synced, "over-budget"), nullptr);

  const std::string drifting = opposite_breaths(0x03, 0x03);
  EXPECT_TRUE(play(drifting).supply.max_is_bound);
  EXPECT_NE(words_of("over-budget", drifting, budget).find("at most 108.6 mA"), std::string::npos);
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

std::string repeated(int count, const std::string& steps) {
  return "repeat " + std::to_string(count) + "\n" + steps + "end\n";
}

void expect_updates(const std::string& scenario, int count, picoseconds longest) {
  SCOPED_TRACE(scenario);
  for (const run_options& options : {plain, plain.on_pins()}) {
    const meters::traffic_figures traffic = play(scenario, options).traffic;
    EXPECT_EQ(traffic.updates, count);
    EXPECT_EQ(traffic.longest_update, longest);
  }
}

TEST(TrafficMeter, TakesChunksAndTheirPageSelectAsOneUpdate) {
  const std::string first_chunk = set_up + page(1) + send({0, 1});
  expect_updates(first_chunk + wait("4999us") + send({1, 1}), 1, 4 * short_write + 4999us);
  expect_updates(first_chunk + repeated(60, send({1, 2}, 0x57)) + send({1, 1}), 1,
                 64 * short_write);
  expect_updates(first_chunk + wait("4ms") + page(1) + wait("4ms") + send({1, 1}), 1,
                 6 * short_write + 8ms);
}

TEST(TrafficMeter, EndsAnUpdateAtAGapThatOtherDevicesMayFill) {
  for (const std::string& gap :
       {wait("5ms"), repeated(67, send({1, 2}, 0x57)), repeated(50, "w1@0x50 0xf1 r1\n")}) {
    expect_updates((set_up + send({0, 1})).append(gap).append(send({1, 1})), 2, short_write);
  }
}

TEST(TrafficMeter, EndsAnUpdateWhenAnLedIsWrittenAgain) {
  const auto picture = [](int value) { return page(1) + send({0, value}) + send({1, value}); };
  expect_updates(set_up + repeated(10, picture(1) + picture(2)), 20, 4 * short_write);
  expect_updates(set_up + repeated(10, picture(1)), 1, 4 * short_write);
  // The second burst begins on a new LED.
  expect_updates(set_up + send({1, 1}) + send({0, 2, 2}), 2, short_write + 22500ns);
}

TEST(TrafficMeter, TakesEveryChipOnEveryBusIntoOnePass) {
  const std::string two_buses =
      one_3733 + chip("3733@0x50 bus=2") + start() + "on bus 2\n" + start() + wait("10ms");
  const auto picture = [](int value) {
    return "on bus 0\n" + set(1, {0, value}) + "on bus 2\n" + set(1, {0, value});
  };
  expect_updates(two_buses + repeated(3, picture(1) + picture(2)), 6, 6 * short_write);
}

TEST(TrafficMeter, CountsEachStepOfAFadeOrBlinkThatWritesNoPwm) {
  const std::string lit = set_up + send({0, 1}) + page(3) + wait("10ms");
  expect_updates(lit + repeated(5, send({1, 10}) + send({1, 20})), 11, short_write);
  expect_updates(lit + repeated(5, send({0, 0}) + send({0, 1})), 11, short_write);
}

TEST(TrafficMeter, TakesAShutdownAfterAPauseAsAnUpdateOfItsOwn) {
  expect_updates(set_up + send({0, 1}) + wait("1ms") + configure(0), 2, 3 * short_write);
  expect_updates(set_up + send({0, 1}) + configure(0), 1, 4 * short_write);
}

TEST(TrafficMeter, TakesLedsThatAreSwitchedOneByOneAsOneUpdate) {
  const std::string dark =
      one_3733 + set(3, {0, 1, 0xff}) + fill(1, 0, 8, 9) + page(0) + wait("10ms");
  expect_updates(dark + send({0, 1}) + send({0, 3}) + send({0, 7}), 1, 3 * short_write);
  expect_updates(dark + send({0, 1}) + send({0, 2}) + send({0, 4}), 3, short_write);
}

TEST(TrafficMeter, LeavesOutPollingAroundAnUpdate) {
  const std::string polling = repeated(20, wait("2ms") + set(3, {0, 1}));
  expect_updates(set_up + polling + wait("10ms") + set(1, {0, 1}) + polling, 1, 3 * short_write);
  expect_updates(set_up + polling + set(1, {0, 1}) + polling, 1, 6 * short_write);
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
