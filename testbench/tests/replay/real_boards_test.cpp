// What a capture from a real bench holds beside tidy transactions: pins, probes and slow edges.
#include <map>

#include "testbench/tests/replay/replay_fixture.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

std::string on_page(int number, const std::string& writes) {
  return "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd " + std::to_string(number) + "\n" + writes;
}
const std::string one_led = on_page(3, "w3@0x50 0x00 0x01 0xff\n") +
                            on_page(0, "w2@0x50 0x00 0x01\n") + on_page(1, "w2@0x50 0x00 181\n");

class ReplayOfPins : public Replay {
 protected:
  // A VCD with one more channel. `changes` are its value at each time in ns, in order.
  void capture_with(const std::string& scenario, const std::string& channel,
                    const std::vector<std::pair<std::int64_t, char>>& changes) {
    std::string vcd = "$timescale 1ns $end $var wire 1 c SCL $end $var wire 1 d SDA $end " +
                      ("$var wire 1 p " + channel) + " $end $enddefinitions $end\n";
    std::multimap<std::int64_t, std::string> values{{200'000'000, ""}};
    capture_writer writer;
    for (const auto& edge : writer.play(scenario).edges()) {
      values.emplace(edge.ns, std::string(edge.scl ? "1c " : "0c ") + (edge.sda ? "1d" : "0d"));
    }
    for (const auto& [ns, level] : changes) {
      values.emplace(ns, std::string{level, 'p'});
    }
    for (const auto& [ns, value] : values) {
      vcd += "#" + std::to_string(ns) + " " + value + "\n";
    }
    box.write("bus", vcd);
  }

  double first_led(const std::string& options = "") {
    return leds_in(replay("--from-power-on " + options)).at(0);
  }
};

TEST_F(ReplayOfPins, FollowsSdbByNameOrByOption) {
  capture_with(one_led, "PB5/sdb", {{0, '0'}, {5'000, '1'}});
  EXPECT_NEAR(first_led(), 2.320, 0.002);
  capture_with(one_led, "PB5/sdb", {{0, '1'}, {5'000'000, '0'}});
  EXPECT_EQ(first_led(), 0);
  EXPECT_NEAR(first_led("--sdb none"), 2.320, 0.002);

  capture_with(one_led, "D5", {{0, '0'}});
  EXPECT_NEAR(first_led(), 2.320, 0.002);
  EXPECT_EQ(first_led("--sdb 5"), 0);
  EXPECT_NEAR(first_led("--chip 3733@0x53 --sdb u2=D5"), 2.320, 0.002);
  EXPECT_THAT(box.run("is31sim replay bus --chip 3733@0x50 --sdb D6").err,
              HasSubstr("--sdb: 'D6' is no channel; the channels are 'SCL', 'SDA', 'D5'"));
  EXPECT_THAT(box.run("is31sim replay bus --chip 3235a@0x3c --intb u1=D5").err,
              HasSubstr("no chip 'u1' with the pin INTB"));

  capture_with(one_led, "u2_SDB", {{0, '0'}});
  EXPECT_NEAR(first_led("--chip 3733@0x53"), 2.320, 0.002);
  EXPECT_THAT(summary("--chip 3733@0x50 --chip 3733@0x53"), HasSubstr("SDB of u2 is 'u2_SDB'"));
}

TEST_F(ReplayOfPins, FollowsIicrstWhichRestsLow) {
  capture_with(one_led, "IICRST", {{0, 'z'}});
  EXPECT_NEAR(first_led(), 2.320, 0.002);
  capture_with(one_led, "IICRST", {{0, '1'}});
  EXPECT_THAT(faults_in(replay("--from-power-on")), testing::Contains("capture-mismatch"));
}

TEST_F(ReplayOfPins, ComparesIntbWithTheModel) {
  capture_with(one_led, "INTB", {{0, '1'}});
  EXPECT_THAT(faults_in(replay("--from-power-on")), IsEmpty());
  capture_with(one_led, "INTB", {{0, '1'}, {5'000'000, '0'}});
  EXPECT_THAT(faults_in(replay("--from-power-on")), ElementsAre("capture-mismatch"));
  EXPECT_THAT(faults_in(replay()), IsEmpty()) << "a late capture may follow anything";

  // An open LED, its interrupt enabled, and a detection.
  const std::string detection =
      one_led + "w2@0x50 0xf0 0x01\n" + on_page(3, "w2@0x50 0x01 0x01\nw2@0x50 0x00 0x05\n");
  const auto mismatches = [&] {
    const auto faults = faults_in(replay("--from-power-on --at '0s fault u1 SW1.CS1 open'"));
    return std::count(faults.begin(), faults.end(), "capture-mismatch");
  };
  capture_with(detection, "INTB", {{0, '1'}, {5'000'000, '0'}});
  EXPECT_EQ(mismatches(), 0);
  capture_with(detection, "INTB", {{0, '1'}});
  EXPECT_EQ(mismatches(), 1);
}

TEST_F(Replay, FollowsThePinsInItsOwnWaveformAsFarAsThereIsRoom) {
  std::string chips;
  for (int chip = 0; chip < 32; ++chip) {
    chips +=
        " --chip 3733@" + std::to_string(0x50 + chip % 16) + ",bus=" + std::to_string(chip / 16);
  }
  box.write("run.i2c", one_led + "pin u1 SDB 0\nwait 1ms\n");
  box.run("is31sim run run.i2c --vcd bus" + chips);
  EXPECT_EQ(leds_in(report_of("replay bus --from-power-on" + chips)).at(0), 0);
  EXPECT_NEAR(leds_in(report_of("replay bus --from-power-on --sdb none" + chips)).at(0), 2.32,
              0.002);
}

TEST_F(Replay, TakesARefusalBeforeARepeatedStartAsAProbe) {
  capture_writer writer;
  writer.send({{0x51, true, {}, false}, {0x50, false, {0xfe, 0xc5}}});
  box.write("bus", writer.play(one_led.substr(one_led.find('\n'))).write(capture_format::vcd));
  const json report = replay("--from-power-on --record again.i2c");
  EXPECT_THAT(faults_in(report), IsEmpty());
  EXPECT_NEAR(leds_in(report).at(0), 2.320, 0.002);
  EXPECT_EQ(leds_in(report_of("run again.i2c")), leds_in(report));
}

TEST_F(Replay, FindsNoFaultInClocksThatFreeTheBus) {
  capture_writer writer;
  writer.send({{0x7f, true, {0xff, 0xff}, false}});
  box.write("bus", writer.play(one_led).write(capture_format::vcd));
  EXPECT_THAT(faults_in(replay("--from-power-on")), IsEmpty());
}

TEST_F(Replay, AllowsStandardModesRiseTimeAt100KHzAndSaysSo) {
  const auto with = [&](const std::string& clock, const std::string& rise) {
    box.write("board.toml", "[bus]\nrise = \"" + rise + "\"\n");
    capture("bus " + clock + "\n" + one_led);
    box.write("run.i2c", "bus " + clock + "\n" + one_led);
    const std::string options = " --chip 3733@0x50 --board board.toml";
    EXPECT_EQ(faults_in(report_of("replay bus" + options)),
              faults_in(report_of("run run.i2c" + options)));
    return box.run("is31sim run run.i2c" + options + " | tr -s ' \n' ' '").out;
  };
  EXPECT_THAT(with("100kHz", "1000ns"),
              AllOf(HasSubstr("PASSED"), HasSubstr("suits only I2C's standard mode")));
  EXPECT_THAT(with("100kHz", "300ns"), Not(HasSubstr("standard mode")));
  EXPECT_THAT(with("100kHz", "1001ns"), HasSubstr("standard mode needs at most 1 µs"));
  EXPECT_THAT(with("200kHz", "424ns"),
              AllOf(HasSubstr("fast mode needs at most 300 ns"), Not(HasSubstr("standard mode"))));
}

TEST_F(Replay, ReadsWhatSigrokCliWrites) {
  SKIP_WITHOUT(sigrok);
  box.write("bus.vcd", capture_writer().play(one_led).write(capture_format::vcd));
  box.run("sigrok-cli -I vcd:downsample=250 -i bus.vcd -o bus.sr");
  for (const char* output : {"-O csv", "-O csv:time=true:label=channel:dedup=true",
                             "-P i2c:scl=SCL:sda=SDA --protocol-decoder-samplenum"}) {
    box.run(std::string("sigrok-cli -i bus.sr ") + output + " >bus");
    const json report = replay("--from-power-on --sample-rate 4MHz");
    EXPECT_NEAR(leds_in(report).at(0), 2.320, 0.002) << output;
    EXPECT_NEAR(report["time_s"], report_of("replay bus.vcd")["time_s"], 20e-6) << output;
  }
}

TEST_F(ReplayOfSharedFiles, EachExportOfOneRunLightsItsLed) {
  for (const char* name : {"sigrok-default.csv", "beagle.csv", "logic1-decoded.csv",
                           "pulseview-annotations.txt", "ftrace.txt", "z-level.csv"}) {
    SCOPED_TRACE(name);
    box.write("bus", contents_of(shared + "/faults/captures/" + name));
    const json report = replay("--from-power-on");
    EXPECT_EQ(report["bus"]["transactions"], 10);
    EXPECT_NEAR(leds_in(report).at(2 * 16 + 4), 0.5823, 0.0001);
    EXPECT_THAT(faults_in(report), IsEmpty());
  }
}

}  // namespace
}  // namespace is31sim::tests
