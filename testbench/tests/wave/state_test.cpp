// The state and bus groups, and the marks of findings.
#include <gmock/gmock.h>

#include "testbench/tests/support/tools.h"
#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;

const wave::settings state_only{{}, {false, false, true, false}, {}};

TEST(State, FollowsTheRegistersAndPins) {
  traced_board board{board_of({part::is31fl3733b}), state_only};
  board.write_page(0, 3, 0, {0x40 | 2 << 3 | 1, 0x7F});
  board.write(0, 0x0F, {3, 4});
  board.sim.apply(stimuli::set_pin{0, chip_pin::sdb, false});
  board.sim.apply(stimuli::set_pin{0, chip_pin::iicrst, true});
  const vcd_contents vcd{board.finish()};

  EXPECT_THAT(vcd["u1.unlocked"].values(), ElementsAre("0", "1", "0"));
  EXPECT_THAT(vcd["u1.page"].values(), ElementsAre("0", "3"));
  EXPECT_THAT(vcd["u1.gcc"].values(), ElementsAre("0", "127"));
  EXPECT_THAT(vcd["u1.pwm_hz"].values(), ElementsAre("8400", "26700"));
  EXPECT_THAT(vcd["u1.pull_up_ohms"].values(), ElementsAre("0", "3000"));
  EXPECT_THAT(vcd["u1.pull_down_ohms"].values(), ElementsAre("0", "68000"));
  EXPECT_THAT(vcd["u1.sync_role"].values(), ElementsAre("off", "master"));
  EXPECT_THAT(vcd["u1.SDB"].values(), ElementsAre("1", "0"));
  EXPECT_THAT(vcd["u1.IICRST"].values(), ElementsAre("0", "1"));
  EXPECT_THAT(vcd["u1.state"].values(),
              ElementsAre("software-shutdown", "running", "hardware-shutdown"));
}

TEST(State, ListsOnlyWhatThePartHas) {
  traced_board board{board_of({part::is32fl3738, part::is31fl3235a})};
  const vcd_contents vcd{board.finish()};

  for (const char* name : {"u1.IICRST", "u1.SW7", "u1.CS9", "u2.INTB", "u2.page", "u2.SW1"}) {
    EXPECT_FALSE(vcd.has(name)) << name;
  }
  EXPECT_TRUE(vcd.has("u2.outputs_off"));
}

TEST(State, ADetectionPullsIntbAfterTwoFrames) {
  traced_board board{board_of({part::is31fl3733})};
  board.sim.apply(stimuli::break_led{0, 3, led_fault::open});
  board.write(0, 0xF0, {0x09});
  board.light(0, {}, 0x04);
  board.sim.run_for(20ms);
  const vcd_contents vcd{board.finish()};

  const vcd_pulse detection = vcd["u1.detection"].pulses("running").at(0);
  const vcd_pulse interrupt = vcd["u1.INTB"].pulses("0").at(0);
  EXPECT_EQ(detection.length(), 3'264'000);
  EXPECT_EQ(interrupt.begin, detection.end);
  EXPECT_EQ(interrupt.length(), 8'000'000);
  EXPECT_THAT(vcd["u1.F1h"].values(), ElementsAre("0", "1", "0"));
}

TEST(State, ABreathShowsItsPhasesAndThePulsesFollowItsLevel) {
  traced_board board{board_of({part::is31fl3733}), {{}, {false, true, true, false}, {}}};
  board.write_page(0, 2, 0, {2});
  board.write_page(0, 3, 6, {0x02, 0x00, 0x00, 0x01});  // 0.21 s each way and at the top, once
  board.write(0, 0x0E, {0});
  board.light(0, {}, 0x02);
  board.sim.run_for(700ms);
  const vcd_contents vcd{board.finish()};

  const vcd_signal& phase = vcd["u1.breath2_phase"];
  EXPECT_THAT(phase.values(), ElementsAre("idle", "rise", "hold", "fall", "finished"));
  for (const char* name : {"rise", "hold", "fall"}) {
    EXPECT_NEAR(phase.pulses(name).at(0).length(), 210e6, 1) << name;
  }
  const vcd_signal& level = vcd["u1.breath2_level"];
  EXPECT_EQ(level.at(phase.pulses("hold").at(0).begin), "255");
  const std::vector<vcd_pulse> pulses = vcd["u1.CS1"].pulses("1");
  ASSERT_GT(pulses.size(), 350U);
  for (const vcd_pulse& pulse : pulses) {
    ASSERT_EQ(pulse.length(), 500 * std::stoi(level.at(pulse.begin))) << pulse.begin;
  }
}

TEST(Findings, AreMarkedWhenTheyHappen) {
  traced_board board{board_of({part::is31fl3733}), state_only};
  board.sim.run_for(1ms);
  board.write(0, 0xFD, {1});
  const std::int64_t after_first = board.now_ns();
  board.write(0, 0xFD, {1});
  board.send(0x28, {0});
  const vcd_contents vcd{board.finish()};

  EXPECT_THAT(vcd["board.finding"].values(), ElementsAre("-", "page-locked", "no-ack"));
  EXPECT_THAT(vcd["board.finding_count"].values(), ElementsAre("0", "1", "2", "3"));
  EXPECT_EQ(vcd["board.finding"].at(1'000'000), "-");
  EXPECT_EQ(vcd["board.finding"].at(after_first), "page-locked");
}

class Bus : public testing::TestWithParam<bool> {
 protected:
  Bus() {
    board.write(0, 0xFE, {0xC5});
    board.read(0, 0xFE);
    board.send(0x28, {0x11});
  }

  static run_settings settings() {
    run_settings chosen;
    chosen.on_pins = GetParam();
    return chosen;
  }

  traced_board board{board_of({part::is31fl3733}), {}, settings()};
};

TEST_P(Bus, ShowsEachAddressAndByte) {
  const vcd_contents vcd{board.finish()};

  EXPECT_THAT(vcd["bus.address"].values(), ElementsAre("z", "80", "z", "80", "z", "40", "z"));
  EXPECT_THAT(vcd["bus.data"].values(),
              ElementsAre("z", "254", "197", "z", "254", "z", "197", "z"));
  EXPECT_THAT(vcd["bus.read"].values(), ElementsAre("0", "1", "0"));
  EXPECT_EQ(vcd["bus.SCL"].pulses("0").at(1).length(), 1375);  // 55 % of 2.5 us

  const vcd_contents lines{board.folder.read("bus.vcd")};
  EXPECT_EQ(lines.signals.size(), 2U);
  EXPECT_EQ(lines["bus.SCL"].changes, vcd["bus.SCL"].changes);
  EXPECT_EQ(lines["bus.SDA"].changes, vcd["bus.SDA"].changes);
}

TEST_P(Bus, SigrokDecodesTheBytesSent) {
  SKIP_WITHOUT(sigrok);
  board.finish();

  EXPECT_EQ(board.folder
                .run("sigrok-cli -I vcd:downsample=125 -i bus.vcd -P i2c:scl=SCL:sda=SDA "
                     "-A i2c=addr-data | cut -d' ' -f2- | grep -vxE 'Read|Write' | "
                     "paste -sd,")
                .out,
            "Start,Address write: 50,ACK,Data write: FE,ACK,Data write: C5,ACK,Stop,"
            "Start,Address write: 50,ACK,Data write: FE,ACK,"
            "Start repeat,Address read: 50,ACK,Data read: C5,NACK,Stop,"
            "Start,Address write: 28,NACK,Stop\n");
}

INSTANTIATE_TEST_SUITE_P(Master, Bus, testing::Bool(),
                         [](const auto& instance) { return instance.param ? "OnPins" : "InTlm"; });

}  // namespace
}  // namespace is31sim::tests
