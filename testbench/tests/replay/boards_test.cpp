// Replays on several buses, through switches, and into EEPROMs.
#include "testbench/tests/replay/replay_fixture.h"

namespace is31sim::tests {
namespace {

// Lights the first LED of the 3733 at 0x50.
std::string lit_at(int pwm) {
  return "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 3\nw3@0x50 0 1 0xff\n"
         "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 0\nw2@0x50 0 1\n"
         "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 1\nw2@0x50 0 " +
         std::to_string(pwm) + "\n";
}

const std::string two_buses = " --chip 3733@0x50,bus=0 --chip 3733@0x50,bus=2 --from-power-on ";

class ReplayOnBuses : public Replay {
 protected:
  // The last two transactions overlap, and give the chips PWM values of 200 and 50.
  void SetUp() override {
    box.write("two.i2c",
              "chip 3733@0x50 bus=0\nchip 3733@0x50 bus=2\n" + lit_at(1) + "on bus 2\n" +
                  lit_at(1) +
                  "on bus 0 start w4@0x50 0 200 0 0\non bus 2\nw2@0x50 0 50\nwait 1ms\n");
    ASSERT_EQ(box.run("is31sim run two.i2c --bus-vcd bus --vcd all.vcd").status, 0);
  }

  void rename(const std::string& script) { box.run("sed -i '/scope/d; " + script + "' bus"); }

  double first_led_ratio(const std::string& arguments) {
    const json report = report_of("replay " + arguments + two_buses);
    EXPECT_THAT(faults_in(report), IsEmpty());
    return report["chips"][0]["leds"][0]["final_ma"].get<double>() /
           report["chips"][1]["leds"][0]["final_ma"].get<double>();
  }

  std::string error_of(const std::string& options) {
    const command_result result = box.run("is31sim replay bus " + options);
    EXPECT_EQ(result.status, 2) << result;
    return result.err;
  }
};

TEST_F(ReplayOnBuses, TakesOurOwnWaveformsWithNoOption) {
  EXPECT_NEAR(first_led_ratio("bus"), 4, 1e-9);
  EXPECT_NEAR(first_led_ratio("all.vcd"), 4, 1e-9);
}

TEST_F(ReplayOnBuses, ReadsTheNumberInAName) {
  rename("s/SCL0/SCL/; s/SDA0/SDA/; s,SCL2,PB6/I2C2_SCL,; s,SDA2,PB7/I2C2_SDA,");
  EXPECT_NEAR(first_led_ratio("bus"), 4, 1e-9);
}

TEST_F(ReplayOnBuses, TakesEachBusesChannelsFromOptions) {
  rename("s/SCL0/D0/; s/SDA0/D1/; s/SCL2/D2/; s/SDA2/D3/");
  EXPECT_NEAR(first_led_ratio("bus --scl 2=D0 --sda 2=D1 --scl 0=D2 --sda 0=D3"), 0.25, 1e-9);
  EXPECT_THAT(error_of(two_buses), HasSubstr("ambiguous"));
}

TEST_F(ReplayOnBuses, RefusesOptionsThatDoNotFit) {
  EXPECT_THAT(error_of(two_buses + "--scl 1=SCL0 --sda 1=SDA0"), HasSubstr("there is no bus 1"));
  EXPECT_THAT(error_of(two_buses + "--on-bus 1"), HasSubstr("there is no bus 1"));
  EXPECT_THAT(error_of(two_buses + "--scl 2=SCL2"), HasSubstr("needs both"));
  EXPECT_THAT(error_of(two_buses + "--scl 2=SCL2 --sda 2=SDA2 --scl 0=SCL2 --sda 0=SDA2"),
              HasSubstr("another bus's SDA"));
  EXPECT_THAT(error_of("--chip 3733@0x50 --scl 2=SCL2 --sda 2=SDA2 --scl 0=SCL0 --sda 0=SDA0"),
              HasSubstr("the board has one"));
}

TEST_F(ReplayOnBuses, PutsALoneBusWhereItIsTold) {
  capture(lit_at(9));
  EXPECT_THAT(summary(two_buses), HasSubstr("Not in the capture: bus 2."));
  EXPECT_THAT(summary(two_buses + "--on-bus 2"), HasSubstr("Not in the capture: bus 0."));
  EXPECT_EQ(report_of("replay bus --on-bus 2" + two_buses)["buses"][1]["transactions"], 9);
}

TEST_F(ReplayOnBuses, WithNoChipSuggestsOneForEachBus) {
  EXPECT_THAT(summary(), AllOf(HasSubstr("Device at 0x50 on bus 2: 10 transactions"),
                               HasSubstr("--chip IS31FL3733@0x50,bus=0 "
                                         "--chip IS31FL3733@0x50,bus=2")));
}

TEST_F(ReplayOnBuses, GivesAFindingTheLineOfItsOwnBus) {
  box.write("locked.i2c",
            "chip 3733@0x50 bus=0\nchip 3733@0x50 bus=2\n"
            "on bus 0 start w9@0x50 0 0=\non bus 2\nw2@0x50 0xfd 1\nwait 1ms\n");
  box.run("is31sim run locked.i2c --bus-vcd bus");
  const auto line_of_finding = [&](const std::string& options) {
    const json report = report_of("replay bus" + two_buses + options);
    for (const json& finding : report["findings"]) {
      if (finding["rule"] == "page-locked" && finding["bus"] == 2) {
        return finding["line"].get<int>();
      }
    }
    return 0;
  };
  EXPECT_GT(line_of_finding(""), 100);
  EXPECT_EQ(line_of_finding(""), line_of_finding("--on-bus 2"));
}

const std::string through_a_switch = "w1@0x70 0x01\n" + lit_at(200) + "w1@0x70 0x08\n" +
                                     lit_at(50) + "w1@0x57 0\nw1@0x70 0\nw1@0x57 0\n";

TEST_F(Replay, SuggestsASwitchAndFollowsIt) {
  capture(through_a_switch);
  const std::string options =
      "--device TCA9548A@0x70,name=mux --chip IS31FL3733@0x50,via=mux.0 "
      "--chip IS31FL3733@0x50,via=mux.3";
  EXPECT_THAT(summary(), AllOf(HasSubstr(options), HasSubstr("Device at 0x57: 2 transactions")));
  const json chips = report_of("replay bus --from-power-on " + options)["chips"];
  EXPECT_NEAR(
      chips[0]["leds"][0]["final_ma"].get<double>() / chips[1]["leds"][0]["final_ma"].get<double>(),
      4, 1e-9);
}

TEST_F(Replay, SuggestsOnlyWhatTheBoardLacksBehindItsSwitch) {
  capture(through_a_switch);
  EXPECT_THAT(
      summary("--device TCA9548A@0x70,name=hub --chip 3733@0x50,via=hub.0"),
      AllOf(HasSubstr("add: --chip IS31FL3733@0x50,via=hub.3 "), Not(HasSubstr("Device at 0x70"))));
}

// A display driver takes longer writes too, and a sensor reads back something else.
TEST_F(Replay, TakesNoOtherDeviceForASwitch) {
  for (const char* telltale :
       {"w3@0x70 0 1 2\n", "w1@0x70 0x02 r1 # read: 0x58\n", "w0@0x70 # nack\n"}) {
    capture(through_a_switch + telltale);
    EXPECT_THAT(summary(), AllOf(Not(HasSubstr("TCA9548A")), Not(HasSubstr("via=")))) << telltale;
  }
}

std::string eeprom_replay(const std::string& name) {
  return "replay " + shell_word(shared + "/captures/eeprom-" + name) + " --device 24C02@0x50";
}

TEST_F(ReplayOfSharedFiles, TheEepromModelAgreesWithARealOne) {
  box.write("erased.bin", std::string(256, '\xff'));
  for (const char* name : {"rwr.sr", "rwr.vcd", "midstart.sr", "midstart.vcd"}) {
    for (const char* image : {"", ",image=erased.bin"}) {
      EXPECT_THAT(faults_in(report_of(eeprom_replay(name) + image)), IsEmpty()) << name << image;
    }
  }
}

TEST_F(ReplayOfSharedFiles, AWrongEepromImageIsAMismatch) {
  box.write("wrong.bin", "\xff\xff\x12");
  EXPECT_THAT(faults_in(report_of(eeprom_replay("rwr.sr") + ",image=wrong.bin")),
              ElementsAre("capture-mismatch"));
}

// With the captured reads struck out, what the second recording holds came from the model.
TEST_F(ReplayOfSharedFiles, TheEepromModelReadsBackWhatARealOneDid) {
  report_of(eeprom_replay("rwr.sr") + " --record real.i2c");
  const command_result result = box.run(
      "sed 's/# read:.*//' real.i2c | is31sim run - --record model.i2c "
      "--chip 3733@0x5f --device 24C02@0x50");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_EQ(transactions_in(box.read("model.i2c")),
            transactions_in(contents_of(shared + "/captures/eeprom-rwr.expected")));
}

}  // namespace
}  // namespace is31sim::tests
