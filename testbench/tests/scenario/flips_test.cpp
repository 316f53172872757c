// `fault bus flip`, and patterns over empty positions.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

const std::string on_pwm_page = R"(chip 3733@0x50
chip 3733@0x51
leds u1 SW12.* empty
allow chip-unused
w2@0x50 0xfe 0xc5
w2@0x50 0xfd 3
w3@0x50 0 1 255
w2@0x50 0xfe 0xc5
w2@0x50 0xfd 0
w23@0x50 0 0xff=
w2@0x50 0xfe 0xc5
w2@0x50 0xfd 1
)";

TEST(Flip, ChangesOneBitOfOneByteAndIsRecorded) {
  const sandbox box;
  box.write("a.i2c", on_pwm_page + R"(fault bus flip 4 6
w4@0x50 0 0 0 0
expect u1 SW1.CS1 off
expect u1 SW1.CS2 0.8203mA  # 64/256 of 41.84 mA, for 1/12.75 of the time
expect u1 SW1.CS3 off
fault bus flip 4 7
w1@0x50 0xfe r1
expect read 0x80
fault bus flip 1 1
w2@0x50 0xfe 0xc5
w1@0x51 0xfe r1
expect read 0xc5
fault bus flip 1 0
w2@0x50 5 9
expect nack
expect u1 SW1.CS6 off
)");
  for (const std::string mode : {"", " --pins"}) {
    const command_result result =
        box.run("is31sim run a.i2c --record r.i2c --golden g --update-golden" + mode +
                " && is31sim run r.i2c --golden g");
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_THAT(box.read("r.i2c"), testing::HasSubstr("flip 4 6\nw4@0x50 0x00 0x00 0x00 0x00\n"));
  }
}

TEST(Flip, WorksFromTheCommandLineAndRefusesBadBits) {
  const sandbox box;
  box.write("a.i2c", on_pwm_page + "wait 10ms\nw2@0x50 0 0\n");
  EXPECT_EQ(
      box.run("is31sim run a.i2c --at '5ms fault bus flip 3 0' --expect 'u1 SW1.CS1 on'").status,
      0);
  for (const std::string words : {"3 8", "0 1", "3"}) {
    EXPECT_EQ(box.run("is31sim run a.i2c --at '5ms fault bus flip " + words + "'").status, 2);
  }
}

TEST(Pattern, LeavesOutEmptyPositionsUnlessItHasNoOthers) {
  const sandbox box;
  box.write("a.i2c", on_pwm_page + "w177@0x50 0 9=\n");
  EXPECT_EQ(box.run("is31sim run a.i2c --expect 'u1 * on' --expect 'u1 *.CS1 > 0mA'").status, 0);
  EXPECT_EQ(box.run("is31sim run a.i2c --expect 'u1 SW12.* on'").status, 1);
  EXPECT_EQ(box.run("is31sim run a.i2c --expect 'u1 SW12.CS1 on'").status, 1);
}

}  // namespace
}  // namespace is31sim::tests
