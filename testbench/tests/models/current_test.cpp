// The expected figures are worked from the datasheets' formulas.
#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

TEST(WorkedValue, OneLedAtFullPwm) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x00, {255});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.268);
  EXPECT_WITHIN_A_THOUSANDTH(chip->slot_from({}).value_or(model::scan_slot{}).milliamps(0), 41.84);
}

TEST(WorkedValue, OneLedAtPwm181) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x24, {181});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(3, 5), 2.320);
}

TEST(WorkedValue, AllOfA3733) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x00, bytes(192, 255));
  chip.wait(1h);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 629.5);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().mean_ma, 629.5);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().max_ma, 629.5);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 671.4);
}

TEST(WorkedValue, HeatOfA3733B) {
  bare_chip chip{part::is31fl3733b, [](auto& setup) { setup.config.vf_volts = 3.5; }};
  chip.enable();
  chip.write(1, 0x00, bytes(192, 255));
  const double power_mw = chip->supply_at(chip.now()).power_mw;
  EXPECT_WITHIN_A_THOUSANDTH(power_mw, 951);
  EXPECT_WITHIN_A_THOUSANDTH(chip->setup().junction_celsius(power_mw), 60.7);
}

TEST(WorkedValue, AllOfA3737IgnoringItsGaps) {
  bare_chip chip{part::is31fl3737};
  chip.enable();
  chip.write(1, 0x00, bytes(192, 255));
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 472.7);
}

TEST(WorkedValue, TheFourCellsOfA3738) {
  bare_chip chip{part::is32fl3738};
  chip.enable();
  chip.write(1, 0x00, {0xff, 0xff, 0x80, 0x80});
  chip.write(1, 0x10, {0xff, 0xff, 0x80, 0x00});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 13.07);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 2), 4.922);
}

TEST(WorkedValue, A3235AOutputAtAThird) {
  bare_chip chip{part::is31fl3235a};
  for (const bytes& message : {bytes{0x00, 1}, {0x08, 128}, {0x2d, 0x05}, {0x25, 0}}) {
    chip.send(message);
  }
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 4), 3.841);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 9 + 3.841);
}

TEST(Current, FollowsTheTimingTableAt26kHz) {
  bare_chip chip{part::is31fl3733b};
  chip.enable(0x11);
  chip.write(1, 0x00, {255});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 41.836 * 255 / 256 / 12.833);
}

TEST(Current, TakesTheDatasheetLimitsInTheWorstCase) {
  bare_chip chip{part::is31fl3733, [](auto& setup) { setup.current = current_corner::maximum; }};
  EXPECT_DOUBLE_EQ(chip->supply().final_ma, 0.005);
  chip.enable();
  chip.write(1, 0x00, {255});
  chip.wait(1ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 3 + 46.0 * 255 / 256);
}

TEST(Current, AnOpenLedDrawsNothingAndAShortedOneHeatsTheChip) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x00, {255});
  chip->set_led_fault({}, 0, led_fault::open);
  EXPECT_DOUBLE_EQ(chip->supply().final_ma, 2);
  chip->set_led_fault({}, 0, led_fault::shorted);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply_at({}).power_mw, (2 + 3.268) * 5);
}

TEST(Current, APulseCutShortByShutdownCountsOnlyWhatFlowed) {
  bare_chip chip{part::is31fl3733};
  chip.write(1, 0x00, {255});
  chip.enable();
  chip->set_sdb(32us, false);
  chip->advance_to(1ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->led_mean_ma(0), 41.836 * 0.032);
}

TEST(Current, TheHighestFrameMeanMayFallInsideABurst) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x00, {0, 255});
  chip.write(1, 0x00, {255, 0});
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().max_ma, 2 + 2 * 3.268);
  chip.wait(1ms);  // no slot began while both were lit
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 2 + 41.836);
}

TEST(Current, StaysRightAfterAHundredDays) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip.write(1, 0x00, {255});
  chip.wait(2400h);
  EXPECT_WITHIN_A_THOUSANDTH(chip->led_mean_ma(0), 3.268);
  EXPECT_EQ(chip->led_mean_ma(1), 0);
}

}  // namespace
}  // namespace is31sim::tests
