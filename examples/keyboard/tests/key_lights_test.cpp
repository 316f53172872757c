#include "key_lights.h"

#include <is31sim/gtest.h>

namespace {

struct KeyLights : testing::Test {
  void paint_all(colour wanted) {
    for (uint8_t row = 0; row < key_lights::row_count; ++row) {
      for (uint8_t column = 0; column < key_lights::keys_in(row); ++column) {
        lights.set_key(row, column, wanted);
      }
    }
  }

  is31sim::board board{KEYBOARD_FILE};
  key_lights lights{board.i2c()};
};

TEST_F(KeyLights, LightsOneKeyInOneColour) {
  lights.begin();
  lights.set_key(4, 3, {0, 255, 0});
  lights.show();

  // 42 mA x 170/256 (GCC) x 255/256 (PWM) / 12.83 (the scan at 26.7 kHz)
  EXPECT_THAT(board.chip("lower").led(5, 4), DrawsMilliamps(2.165));
  EXPECT_THAT(board.chip("lower").led(4, 4), IsOff());
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, FullWhiteFitsTheUsbBudgetOnTheHungriestChips) {
  board.set_corner(is31sim::current_corner::maximum);
  lights.begin();
  paint_all({255, 255, 255});
  lights.show();

  EXPECT_THAT(board, StaysBelowMilliamps(500));
  EXPECT_THAT(board, testing::Not(StaysBelowMilliamps(450)));
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, AFrameTakesUnderThreeMilliseconds) {
  lights.begin();
  for (uint8_t phase = 0; phase < 60; ++phase) {
    board.run_for(16ms);
    lights.paint_rainbow(phase);
    lights.show();
  }

  EXPECT_THAT(board, UpdatesWithin(3ms));
}

TEST_F(KeyLights, CapsLockBreathes) {
  lights.begin();
  lights.set_caps_lock(true);
  lights.show();
  board.run_for(1min);

  EXPECT_THAT(board.chip("upper").led(7, 1), IsBreathing());
  EXPECT_THAT(board, BreaksNoRule());
}

TEST_F(KeyLights, SuspendsToMicroampsAndComesBack) {
  lights.begin();
  paint_all({40, 40, 40});
  lights.show();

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
  paint_all({0, 0, 255});
  board.lose_byte(20);
  EXPECT_FALSE(lights.show());

  EXPECT_TRUE(lights.show());
  EXPECT_THAT(board.chip("lower").led(6, 10), IsOn());
  EXPECT_THAT(board, BreaksNoRule());
}

}  // namespace
