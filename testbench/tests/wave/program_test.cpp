// The recipes of docs/guides/waveforms.md, through the program.
#include <gmock/gmock.h>

#include "testbench/tests/support/tools.h"
#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;

class Program : public testing::Test {
 protected:
  Program() {
    folder.write("lit.i2c", R"(chip IS31FL3733@0x50
w25@0x50 0x00 0xff=
w2@0x50 0xfe 0xc5
w2@0x50 0xfd 0x01
w193@0x50 0x00 0x01+
w2@0x50 0xfe 0xc5
w2@0x50 0xfd 0x03
w3@0x50 0x00 0x01 0xff
wait 100ms
)");
  }

  sandbox folder;
};

TEST_F(Program, APipeThroughVcd2fstLosesNoEdge) {
  SKIP_WITHOUT(vcd2fst);
  const command_result result = folder.run(R"(set -e -o pipefail
is31sim run lit.i2c --vcd - | vcd2fst - run.fst
fst2vcd run.fst > back.vcd
is31sim run lit.i2c --vcd run.vcd)");
  ASSERT_EQ(result.status, 0) << result;

  EXPECT_THAT(folder.files(), ElementsAre("back.vcd", "lit.i2c", "run.fst", "run.gtkw", "run.vcd"));
  EXPECT_LT(folder.read("run.fst").size(), folder.read("run.vcd").size() / 10);
  const vcd_contents direct{folder.read("run.vcd")};
  const vcd_contents back{folder.read("back.vcd")};
  EXPECT_EQ(back.end, direct.end);
  for (const auto& [name, signal] : direct.signals) {
    if (name.find("_ma") == std::string::npos) {
      EXPECT_TRUE(back[name].changes == signal.changes) << name;
    } else {
      EXPECT_EQ(back[name].integral(back.end), signal.integral(back.end)) << name;
    }
  }
}

TEST_F(Program, OptionsChooseTheWindowTheGroupsAndTheProbes) {
  const command_result result = folder.run(
      "is31sim run lit.i2c --for 100s --vcd run.vcd --from 90s --to 90.02s --signals current "
      "--probe u1.SW3.CS5");
  ASSERT_EQ(result.status, 0) << result;

  const vcd_contents vcd{folder.read("run.vcd")};
  EXPECT_EQ(vcd.begin, 90'000'000'000);
  EXPECT_EQ(vcd.end, 90'020'000'000);
  EXPECT_THAT(vcd.signals,
              ElementsAre(testing::Key("board.supply_ma"), testing::Key("u1.SW3_CS5_ma"),
                          testing::Key("u1.supply_ma")));
  EXPECT_EQ(vcd["u1.SW3_CS5_ma"].pulses("41.8359").at(1).length(), 37 * 500);
}

// On pins every fact comes from inside the kernel.
TEST_F(Program, AFullDiskIsOnePlainLine) {
  folder.write("busy.i2c", "chip 3733@0x50\nrepeat 20\nw193@0x50 0 0x55=\nend\n");
  for (const std::string option : {"--vcd", "--bus-vcd"}) {
    const command_result result =
        folder.run("is31sim run busy.i2c --pins " + option + " /dev/full");
    EXPECT_EQ(result.status, 3);
    EXPECT_EQ(result.err, "is31sim: cannot write /dev/full: No space left on device\n");
  }
}

}  // namespace
}  // namespace is31sim::tests
