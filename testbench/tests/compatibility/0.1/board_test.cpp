#include <is31sim/driver.h>
#include <is31sim/gtest.h>

TEST(Release, DrivesAMatrixAndA3235A) {
  is31sim::board board;
  auto& matrix = board.add(is31sim::part::is31fl3733, 0x50);
  auto& outputs = board.add("3235a@0x3c,name=bar");
  is31::is31fl3733 keys(board.i2c(), 0x50);
  is31::is31fl3235a bar(board.i2c(), 0x3c);

  ASSERT_EQ(keys.begin(), is31::status::ok);
  ASSERT_EQ(bar.begin(), is31::status::ok);
  keys.set_led(3, 5, 181);
  keys.set_engine(1, 1, is31::engine::first);
  keys.start_breathing(is31::breath(840, 210, 840, 420, 3));
  bar.set_led(4, 128);
  bar.set_scale(4, is31::current_scale::third);
  ASSERT_EQ(keys.flush(), is31::status::ok);
  ASSERT_EQ(bar.flush(), is31::status::ok);
  board.run_for(10ms);

  EXPECT_THAT(matrix.led(3, 5), DrawsMilliamps(2.32));
  EXPECT_THAT(matrix.led(1, 1), IsBreathing());
  EXPECT_THAT(matrix.led(1, 2), IsOff());
  EXPECT_THAT(outputs.out(4), DrawsMilliamps(3.841));
  EXPECT_THAT(board, StaysBelowMilliamps(30));
  EXPECT_THAT(board, UpdatesWithin(10ms));
  EXPECT_THAT(board, BreaksNoRule());
}
