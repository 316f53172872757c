#include "key_lights.h"

#include <is31sim/gtest.h>

namespace {

struct KeyLights : testing::Test {
  // Turns the main loop until the picture is shown or a transfer fails.
  bool show() {
    is31::status result = is31::in_progress;
    while (result == is31::in_progress) {
      const is31sim::picoseconds start = board.now();
      result = lights.task(start / 1ms);
      longest_task = std::max(longest_task, board.now() - start);
      board.run_for(10us);
    }
    return result == is31::status::ok;
  }

  is31sim::picoseconds longest_task{0};
  is31sim::board board{KEYBOARD_FILE};
  key_lights lights{board.i2c()};
};

TEST_F(KeyLights, LightsOneKeyInOneColour) {
  lights.begin();
  lights.set_key(4, 3, {0, 255, 0});
  show();

  // 42 mA x 255/256 (GCC) x 255/256 (PWM) / 12.83 (the scan at 26.7 kHz)
  EXPECT_THAT(board.chip("lower").led(5, 4), DrawsMilliamps(3.247));
  EXPECT_THAT(board.chip("lower").led(4, 4), IsOff());
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, FullWhiteFitsTheUsbBudgetOnTheHungriestChips) {
  board.set_corner(is31sim::current_corner::maximum);
  lights.begin();
  lights.fill({255, 255, 255});
  show();

  EXPECT_THAT(board, StaysBelowMilliamps(500));
  EXPECT_THAT(board, testing::Not(StaysBelowMilliamps(450)));
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, FitsTheBudgetWhileTheLightMovesFromKeyToKeyAndCapsLockBreathes) {
  board.set_corner(is31sim::current_corner::maximum);
  lights.begin();
  lights.set_caps_lock(true);
  for (int frame = 0; frame < 30; ++frame) {
    lights.fill(frame % 2 == 0 ? is31::rgb{255, 255, 0} : is31::rgb{0, 255, 255});
    show();
    board.run_for(50ms);
  }

  EXPECT_THAT(board, StaysBelowMilliamps(500));
  EXPECT_THAT(board, testing::Not(StaysBelowMilliamps(470)));
}

TEST_F(KeyLights, AFrameTakesUnderThreeMillisecondsAndNeverStallsTheKeyScan) {
  lights.begin();
  for (uint8_t phase = 0; phase < 60; ++phase) {
    board.run_for(16ms);
    lights.paint_rainbow(phase);
    show();
  }

  EXPECT_THAT(board, UpdatesWithin(3ms));
  EXPECT_LT(longest_task, 350us);
}

TEST_F(KeyLights, CapsLockBreathes) {
  lights.begin();
  lights.set_caps_lock(true);
  show();
  board.run_for(1min);

  EXPECT_THAT(board.chip("upper").led(7, 1), IsBreathing());
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, SuspendsToMicroampsAndComesBack) {
  lights.begin();
  lights.fill({40, 40, 40});
  show();

  lights.suspend();
  board.run_for(1s);
  EXPECT_LT(board.supply().final_ma, 0.01);

  lights.resume();
  EXPECT_THAT(board.chip("lower").led(1, 1), IsOn());
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, CountsBrokenKeysAndNotEmptyPositions) {
  lights.begin();
  EXPECT_EQ(lights.count_broken_keys(), 0);

  board.chip("upper").led(2, 5).set_fault(is31sim::led_fault::open);
  board.chip("lower").led(6, 1).set_fault(is31sim::led_fault::shorted);
  EXPECT_EQ(lights.count_broken_keys(), 2);
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, TheNextFrameRepairsALostByte) {
  lights.begin();
  lights.fill({0, 0, 255});
  board.lose_byte(20);
  EXPECT_FALSE(show());

  EXPECT_TRUE(show());
  EXPECT_THAT(board.chip("lower").led(6, 10), IsOn());
  EXPECT_THAT(board, BreaksNoRule());
}

}  // namespace
