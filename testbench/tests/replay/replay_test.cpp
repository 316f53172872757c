// `is31sim replay`, as a user runs it.
#include "testbench/tests/replay/replay_fixture.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

std::string page(int number) {
  return "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd " + std::to_string(number) + "\n";
}
const std::string set_up = page(3) + "w3@0x50 0x00 0x01 0xff\n" + page(0) + "w2@0x50 0x00 0x01\n";
const std::string first_led_at_181 = page(1) + "w2@0x50 0x00 181\n";

std::vector<std::filesystem::path> files_in(const std::string& folder,
                                            const std::string& extension) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == extension) {
      paths.push_back(entry.path());
    }
  }
  EXPECT_THAT(paths, Not(IsEmpty()));
  return paths;
}

TEST_F(Replay, LightsTheLedInEveryFormatFromAFileOrAPipe) {
  for (const capture_format format : all_capture_formats) {
    capture(set_up + first_led_at_181, format);
    const json report = replay("--from-power-on");
    EXPECT_NEAR(leds_in(report).at(0), 2.320, 0.002);
    EXPECT_THAT(faults_in(report), IsEmpty());
    EXPECT_THAT(report["assumptions"].dump(), Not(HasSubstr("GCC")));
    EXPECT_EQ(leds_in(report_of("replay - --chip 3733@0x50 < <(cat bus)")), leds_in(report));
  }
}

TEST_F(Replay, NamesTheLineOfAFinding) {
  capture("w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 0x01\nw2@0x50 0xfd 0x03\n",
          capture_format::analyser_export);
  const json finding = replay()["findings"].at(0);
  EXPECT_EQ(finding["rule"], "page-locked");
  EXPECT_EQ(finding["line"], 7);
}

TEST_F(Replay, GoesOnWithAnIdleBusUntilALongerTimeLimit) {
  capture(first_led_at_181);
  EXPECT_THAT(faults_in(replay("--from-power-on")), IsEmpty());
  const json report = replay("--from-power-on --for 1s");
  EXPECT_EQ(report["time_s"], 1.0);
  EXPECT_THAT(report["assumptions"].dump(), HasSubstr("the bus is idle after the capture"));
  EXPECT_THAT(faults_in(report), testing::Contains("never-enabled"));
  EXPECT_EQ(replay("--for 100us")["assumptions"], replay()["assumptions"]);
  EXPECT_THAT(box.run("is31sim replay bus --chip 3733@0x50 --for 500us").out,
              testing::AllOf(HasSubstr("Timing"), testing::Not(HasSubstr("CPU time"))));

  capture_writer cut;
  cut.play("w9@0x50 0 0 0 0 0 0 0 0 0\n").keep(0, 100'000);
  box.write("bus", cut.write(capture_format::vcd));
  EXPECT_LE(replay("--for 1s")["bus"]["busy_s"], 100e-6) << "the last transaction ends too";
}

TEST_F(Replay, AssumesWhatALateCaptureNeverShowed) {
  capture("w3@0x50 0x01 0xff 0xff\n" + first_led_at_181 + "wait 200ms\n");
  const json late = replay();
  EXPECT_NEAR(leds_in(late).at(0), 2.320, 0.002);
  EXPECT_EQ(leds_in(late).at(1), 0);
  EXPECT_EQ(late["bus"]["unapplied_bytes"], 2);
  EXPECT_THAT(faults_in(late), IsEmpty());
  EXPECT_THAT(late["assumptions"].dump(), HasSubstr("GCC 255"));
  EXPECT_THAT(faults_in(replay("--from-power-on")), testing::Contains("never-enabled"));
}

TEST_F(Replay, RecordsAScenarioThatLightsTheSameLeds) {
  const std::string rest = "w1@0x20 0x12 r1\nw0@0x20 # nack\n" + first_led_at_181;
  for (const auto& [traffic, option] :
       {std::pair{set_up, "--from-power-on"}, {"w3@0x50 0x01 0xff 0xff\n", ""}}) {
    capture(traffic + rest);
    const json replayed = replay(std::string(option) + " --record again.i2c");
    const json rerun = report_of("run again.i2c");
    EXPECT_NEAR(leds_in(rerun).at(0), 2.320, 0.002);
    EXPECT_EQ(leds_in(rerun), leds_in(replayed));
    EXPECT_THAT(faults_in(rerun), IsEmpty());

    summary(std::string(option) + " --record bare.i2c");
    EXPECT_EQ(leds_in(report_of("run bare.i2c --chip 3733@0x50")), leds_in(replayed));
  }
}

TEST_F(Replay, TakesTheCapturesAnswersAsTheTruth) {
  capture("w1@0x50 0xf1 r1 # read: 0x00\n");
  EXPECT_THAT(faults_in(replay("--from-power-on")), IsEmpty());
  capture("w1@0x50 0xf1 r1 # read: 0x04\n");
  EXPECT_THAT(faults_in(replay("--from-power-on")), ElementsAre("capture-mismatch"));
  EXPECT_THAT(faults_in(replay()), IsEmpty()) << "an engine may have run before a late capture";
  capture("w0@0x50 # nack\n");
  EXPECT_THAT(faults_in(replay()), testing::Contains("capture-mismatch"));
}

TEST_F(Replay, CountsOtherDevicesAndFindsNoFaultInThem) {
  capture("w0@0x57 # nack\nbus 2MHz\nw2@0x57 0x00 0x01\nw0@0x57 # nack\nbus 400kHz\n" +
          first_led_at_181);
  const json report = replay();
  EXPECT_EQ(report["bus"]["other_transactions"], 3);
  EXPECT_THAT(faults_in(report), IsEmpty());
}

TEST_F(Replay, TellsAWrongAddressFromAScan) {
  capture("w0@0x51 # nack\nw0@0x51 # nack\nw0@0x51 # nack\n");
  EXPECT_THAT(faults_in(replay()), ElementsAre("chip-unused", "no-ack"));
  capture("w0@0x51 # nack\nw0@0x51 # nack\nw0@0x51 # nack\nw0@0x50\n");
  EXPECT_THAT(faults_in(replay()), IsEmpty());
  box.write("bus",
            capture_writer().send({{0x51, false, {0xfe, 0xc5}, false}}).write(capture_format::vcd));
  EXPECT_THAT(faults_in(replay("--record again.i2c")), testing::Contains("no-ack"));
  EXPECT_EQ(transactions_in(box.read("again.i2c")), "w2@0x51 0xfe 0xc5 # nack\n");
}

// The 3235A needs SCL low for 1.3 us. The analyser takes a sample every 100 ns.
TEST_F(Replay, BreaksALimitOnlyByMoreThanASample) {
  const auto faults = [&](std::int64_t low, capture_format format) {
    capture_writer writer;
    writer.timing = {low, 2500 - low, 100};
    box.write("bus", writer.play("w2@0x3c 0x00 0x01\n").write(format));
    return faults_in(report_of("replay bus --chip 3235a@0x3c"));
  };
  for (const auto format : {capture_format::vcd, capture_format::sigrok, capture_format::raw_csv}) {
    EXPECT_THAT(faults(1200, format), IsEmpty());
    EXPECT_THAT(faults(1100, format), ElementsAre("bus-timing"));
  }
  EXPECT_THAT(faults(1100, capture_format::data_table), IsEmpty());
}

TEST_F(Replay, WithNoChipSuggestsTheDriversThatTheTrafficShows) {
  capture(set_up +
          "w2@0x53 0xfe 0xc5\nw2@0x53 0xfd 0x03\nw2@0x53 0x00 0x11\n"
          "w3@0x3c 0x05 0x80 0x80\nw2@0x3c 0x25 0x00\nw0@0x28 # nack\n");
  EXPECT_THAT(summary(), AllOf(HasSubstr("0x50: 6 transactions"),
                               HasSubstr("Nothing answers at 0x28 (1 transaction)"),
                               HasSubstr("--chip IS31FL3235A@0x3c --chip IS31FL3733@0x50 "
                                         "--chip IS31FL3733B@0x53")));
}

TEST_F(Replay, WithNoChipTellsA3737ByTheCellsLeftDark) {
  std::string rows;
  for (int row = 0; row < 4; ++row) {
    rows += "w17@0x50 " + std::to_string(16 * row) + " 1 2 3 4 5 6 0 0 7 8 9 10 11 12 0 0\n";
  }
  capture(page(1) + rows);
  EXPECT_THAT(summary(), HasSubstr("--chip IS31FL3737@0x50"));
}

TEST_F(Replay, WithNoChipTakesNoEepromOrDisplayForADriver) {
  capture(
      "w4@0x50 0xfd 0x01 0xc5 0x00\nw2@0x50 0xfe 0xc5\nw2@0x50 0x00 0x01\nw2@0x50 0xfd 0x01\n"
      "w2@0x3c 0x00 0xae\nw3@0x3c 0x05 0x80 0x80\nw2@0x3c 0x25 0x00\n");
  EXPECT_THAT(summary(), AllOf(HasSubstr("no part is suggested"), Not(HasSubstr("--chip"))));
}

TEST_F(Replay, WithNoChipKnowsAnEepromByItsWriteCycleWhateverItStores) {
  capture("w2@0x50 0xfe 0xc5\nw0@0x50 # nack\nw0@0x50\nw2@0x50 0xfd 0x01\nw0@0x50 # nack\n");
  EXPECT_THAT(summary(), HasSubstr("no part is suggested"));
}

TEST_F(Replay, DrawsTheBusOfATableForSigrok) {
  SKIP_WITHOUT(sigrok);
  capture("w2@0x50 0xfe 0xc5\nw1@0x50 0xf1 r1\n", capture_format::analyser_export);
  replay("--bus-vcd bus.vcd");
  EXPECT_EQ(box.run("sigrok-cli -I vcd:downsample=125 -i bus.vcd -P i2c:scl=SCL:sda=SDA "
                    "-A i2c=data-write:data-read | cut -d' ' -f3- | tr '\n' ' '")
                .out,
            "write: FE write: C5 write: F1 read: 00 ");
}

TEST_F(Replay, LeavesFilesAloneWhenTheFaultComesLate) {
  capture_writer writer;
  writer.send({{0x50, false, std::vector<int>(500, 0x55)}});
  box.write("bus", writer.write(capture_format::vcd) + "#5 0!\n");
  box.write("old.json", "old");
  const command_result result =
      box.run("is31sim replay bus --chip 3733@0x50 --json old.json --vcd new.vcd --record new.i2c");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, testing::ContainsRegex("bus:[0-9]{5}: the time '#5' is earlier"));
  EXPECT_EQ(box.read("old.json"), "old");
  EXPECT_THAT(box.files(), ElementsAre("bus", "old.json"));
}

TEST_F(Replay, NeverWritesOverItsCapture) {
  capture(set_up);
  const std::string before = box.read("bus");
  EXPECT_EQ(box.run("is31sim replay bus --bus-vcd ./bus").status, 2);
  EXPECT_EQ(box.run("is31sim replay - --bus-vcd bus < bus").status, 2);
  EXPECT_EQ(box.read("bus"), before);
}

TEST_F(Replay, RefusesAnEndlessStreamOfSomethingElse) {
  EXPECT_THAT(box.run("yes | is31sim replay -").err, HasSubstr("<stdin>: the file has no header"));
  EXPECT_EQ(box.run("is31sim replay /dev/zero").status, 2);
  EXPECT_THAT(box.run("is31sim replay .").err, HasSubstr("Is a directory"));
}

TEST_F(ReplayOfSharedFiles, RealCapturesDecodeAsSigrokDecodesThem) {
  for (const char* extension : {".sr", ".vcd"}) {
    for (std::filesystem::path path : files_in(shared + "/captures", extension)) {
      SCOPED_TRACE(path);
      const command_result result = box.run("is31sim replay " + shell_word(path) + " --record out");
      EXPECT_EQ(result.status, 0);
      EXPECT_THAT(result.out, HasSubstr("no part is suggested"));
      const std::string expected = contents_of(path.replace_extension(".expected"));
      EXPECT_EQ(transactions_in(box.read("out")), transactions_in(expected));
    }
  }
}

// In one of them, the outputs of a port expander change in step with the bus.
TEST_F(ReplayOfSharedFiles, RealBusesAreFoundWithoutTheirNames) {
  for (const std::filesystem::path& path : files_in(shared + "/captures", ".vcd")) {
    box.run("sed 's/ SCL / Green /; s/ SDA / Blue /' " + shell_word(path) + " >bus");
    EXPECT_THAT(summary(), HasSubstr("SCL is 'Green' and SDA is 'Blue'")) << path;
  }
}

TEST_F(ReplayOfSharedFiles, SwdIsNoI2c) {
  const command_result result =
      box.run("is31sim replay " + shell_word(shared + "/captures/logic2-digital-swd.csv"));
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, AllOf(HasSubstr("no I2C was found"), HasSubstr("'Channel 1'")));
}

// The scenario's own recording gives the answers that an analyser would have seen.
TEST_F(Replay, RecordingsLightTheSameLedsInEveryFormat) {
  for (const std::filesystem::path& path :
       files_in(IS31SIM_SOURCE_DIR "/testbench/tests/rules/recordings", ".i2c")) {
    const json original = report_of("run " + shell_word(path) + " --record run.i2c");
    const std::string chips = box.run("sed -n 's/^chip /--chip=/p' run.i2c | tr ' \n' ', '").out;
    // A rule about how a run ends needs 100 ms more than this capture holds.
    std::vector<std::string> faults = faults_in(original);
    faults.erase(std::remove(faults.begin(), faults.end(), "led-split"), faults.end());
    capture_writer writer;
    writer.play(box.read("run.i2c"));
    for (const capture_format format : all_capture_formats) {
      SCOPED_TRACE(path.string() + " in format " + std::to_string(static_cast<int>(format)));
      box.write("bus", writer.write(format));
      const json replayed = report_of("replay bus --from-power-on " + chips);
      EXPECT_THAT(leds_in(replayed), testing::Pointwise(testing::DoubleEq(), leds_in(original)));
      EXPECT_EQ(faults_in(replayed), faults);
    }
  }
}

}  // namespace
}  // namespace is31sim::tests
