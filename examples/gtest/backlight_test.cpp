#include "backlight.h"

#include <is31sim/gtest.h>

TEST(Backlight, DimsWithinBudget) {
  is31sim::board board;
  auto& chip = board.add(is31sim::part::is31fl3733, 0x50);
  my_backlight backlight{board.i2c()};

  backlight.set_all(181);
  board.run_for(10ms);

  EXPECT_THAT(chip.led(3, 5), DrawsMilliamps(2.32));
  EXPECT_THAT(board, StaysBelowMilliamps(500));
  EXPECT_THAT(board, BreaksNoRule());
}

TEST(Backlight, UpdatesInTimeAtOneMegahertz) {
  is31sim::board board;
  auto& chip = board.add(is31sim::part::is31fl3733, 0x50);
  board.set_clock(1e6);
  my_backlight backlight{board.i2c()};

  backlight.set_all(255);
  board.run_for(10ms);
  backlight.set_all(0);

  EXPECT_THAT(chip.leds(), testing::Each(IsOff()));
  EXPECT_THAT(board, UpdatesWithin(2500us));
}

TEST(Backlight, SaysWhenTheChipIsGone) {
  is31sim::board board;
  board.add(is31sim::part::is31fl3733, 0x50).go_absent(1s);

  EXPECT_FALSE(my_backlight{board.i2c()}.set_all(255));
}

TEST(Backlight, SurvivesAnyLostByte) {
  const auto report = is31sim::sweep_lost_bytes([](is31sim::board& board) {
    board.add(is31sim::part::is31fl3733, 0x50);
    return my_backlight{board.i2c()}.set_all(181);
  });

  EXPECT_THAT(report, RepairsEveryLoss());
}
