#include <gmock/gmock.h>

#include "testbench/formats/golden/reader.h"
#include "testbench/tests/support/command.h"

namespace is31sim::report {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string breathing =
    "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 2\nw2@0x50 0x00 1\n"
    "w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 3\nw2@0x50 0x00 3\nw2@0x50 0x0e 0\nwait 1s\n";

// Every scenario here follows lit.i2c.
class Golden : public testing::Test {
 protected:
  tests::command_result run(const std::string& steps, const std::string& options) const {
    const bool names_a_board = options.rfind("--chip", 0) == 0 || options.rfind("--board", 0) == 0;
    box.write("steps", steps);
    return box.run("cat " + tests::shell_word(IS31SIM_SOURCE_DIR) +
                   "/testbench/tests/report/lit.i2c steps > run.i2c\n"
                   "is31sim run run.i2c --golden run.golden " +
                   (names_a_board ? "" : "--chip 3733@0x50 ") + options);
  }

  std::string store(const std::string& steps, const std::string& options = "") const {
    EXPECT_EQ(run(steps, options + " --update-golden").status, 0);
    return box.read("run.golden");
  }

  // Empty if the run matches.
  std::string mismatch(const std::string& steps, const std::string& options = "") const {
    const tests::command_result result = run(steps, options + " --json -");
    EXPECT_LE(result.status, 1) << result;
    return result.status == 0 ? "" : result.out.substr(result.out.find("\"expectations\""));
  }

  tests::sandbox box;
};

TEST_F(Golden, HoldsOnlyTheChangesOfSettledStates) {
  // 840 V / 20 k x 255/256 x PWM/256 / 12.75.
  const std::string golden = store(
      "wait 100ms\nw3@0x50 0x02 255=\nwait 900us\nw3@0x50 0x04 255=\n"
      "wait 100ms\npin u1 SDB 0\nwait 100ms\n");
  EXPECT_THAT(golden, testing::MatchesRegex("is31sim-golden 2\nchip u1 IS31FL3733 0x50\n\n"
                                            "at 0.000[0-9]{3}s\nu1 SW1.CS1 2.3199mA\n\n"
                                            "at 0.101[0-9]{3}s\nu1 SW1.CS3-6 3.2684mA\n\n"
                                            "at 0.201[0-9]{3}s\nu1 SDB 0\nu1 SW1.CS1 off\n"
                                            "u1 SW1.CS3-6 off\n\n"
                                            "longest-update 0.001[0-9]{3}s\nend 0.301[0-9]{3}s\n"));
}

TEST_F(Golden, MatchesOtherTrafficThatGivesTheSamePictures) {
  store("wait 100ms\nw3@0x50 0x02 10 20\n");
  EXPECT_EQ(mismatch("wait 140ms\nw2@0x50 0x03 20\nw2@0x50 0x02 10\n"), "");
  EXPECT_EQ(mismatch("wait 100ms\nw3@0x50 0x02 10 20\n", "--pins --bus 1MHz"), "");
}

TEST_F(Golden, IsTheSameInEveryCorner) {
  const std::string typical = store("", "--chip 3733b@0x50");
  EXPECT_EQ(store("", "--chip 3733b@0x50 --corner slow --current max"), typical);
}

TEST_F(Golden, NamesTheFirstLedAndTimeThatDiffer) {
  store("wait 100ms\nw3@0x50 0x02 255 255\nwait 100ms\n");
  EXPECT_THAT(mismatch("wait 100ms\nw3@0x50 0x02 255 254\nwait 100ms\n"),
              AllOf(HasSubstr("at 100.8 ms, u1 SW1.CS4 is 3.2556mA, and the golden has 3.2684mA"),
                    HasSubstr(R"("file":"run.golden","line":7)")));
  EXPECT_THAT(mismatch("wait 200ms\n"),
              HasSubstr("u1 SW1.CS3 is off, and the golden has 3.2684mA"));
  EXPECT_THAT(mismatch("wait 100ms\nw3@0x50 0x02 255 255\nwait 100ms\nw2@0x50 0x00 0\n"),
              HasSubstr("u1 SW1.CS1 is off, and the golden has 2.3199mA"));
  EXPECT_THAT(mismatch("wait 100ms\nw3@0x50 0x02 255 255\nwait 9ms\npin u1 IICRST 1\n"),
              HasSubstr("u1 IICRST is 1"));
  EXPECT_THAT(mismatch("", "--chip 3733b@0x50"), HasSubstr("the golden has u1 IS31FL3733 0x50"));
}

TEST_F(Golden, NamesTheLedOfAnExtraOrMissingState) {
  const std::string plain = "wait 20ms\nw2@0x50 0x00 255\n";
  const std::string with_extra = "wait 10ms\nw2@0x50 0x07 255\nwait 10ms\nw2@0x50 0x00 255\n";
  store(plain);
  EXPECT_THAT(mismatch(with_extra), HasSubstr("u1 SW1.CS8 is 3.2684mA, and the golden has off"));
  store(with_extra);
  EXPECT_THAT(mismatch(plain), HasSubstr("u1 SW1.CS8 is off, and the golden has 3.2684mA at 10."));
}

TEST_F(Golden, AllowsTimesToDifferByTheTolerance) {
  const auto after = [](const std::string& wait) { return "wait " + wait + "\nw2@0x50 0x02 9\n"; };
  store(after("100ms"));
  EXPECT_EQ(mismatch(after("150ms")), "");
  EXPECT_EQ(mismatch(after("50ms")), "");
  EXPECT_THAT(mismatch(after("151ms")), HasSubstr("u1 SW1.CS3 becomes"));
  EXPECT_THAT(mismatch(after("49ms")), HasSubstr("u1 SW1.CS3 becomes"));
  EXPECT_EQ(mismatch(after("151ms"), "--golden-tolerance 60ms"), "");
}

TEST_F(Golden, LetsTheLongestUpdateGrowByAFifth) {
  store("", "--bus 400kHz");
  EXPECT_EQ(mismatch("", "--bus 335kHz"), "");
  EXPECT_THAT(mismatch("", "--bus 332kHz"), HasSubstr("longest update"));
}

TEST_F(Golden, CountsOtherDevicesTrafficAsIdle) {
  const std::string other = "w250@0x57 0=\nw2@0x50 0x02 255\n";
  box.write("board.toml", "[bus]\ndevices = [0x57]\n[[chip]]\npart = \"3733\"\naddress = 0x50\n");
  EXPECT_THAT(store(other, "--board board.toml"), HasSubstr("2.3199mA\n\nat "));
}

TEST_F(Golden, HoldsABreathProgramAndNeverItsSteps) {
  const std::string golden = store(breathing + "wait 1h\n");
  EXPECT_THAT(golden, AllOf(HasSubstr("u1 engine 1 start 1 rise 210ms hold 0s fall 210ms off 0s "
                                      "from rise loops endless ends dark\n"),
                            HasSubstr("u1 SW1.CS1 breath 1 3.2684mA\n")));
  EXPECT_LT(golden.size(), 300U);
  EXPECT_EQ(mismatch(breathing), "");
  EXPECT_THAT(mismatch("w2@0x50 0xfe 0xc5\nw2@0x50 0xfd 3\nw2@0x50 0x02 0x20\n" + breathing),
              HasSubstr("SW1.CS1's engine 1 is 'start 1 rise 420ms"));
  EXPECT_THAT(mismatch(breathing + "w2@0x50 0x0e 0\n"), HasSubstr("is 'start 2"));
}

TEST_F(Golden, LeavesOutWhatATimeLimitCutsOff) {
  const std::string steps = "w193@0x50 0x00 1=\nwait 95ms\nw193@0x50 0x00 255=\nwait 1s\n";
  EXPECT_THAT(store(steps, "--for 101ms"), AllOf(Not(HasSubstr("3.2684mA")), HasSubstr("stopped")));
  EXPECT_EQ(mismatch(steps, "--for 101ms --bus 1MHz"), "");
  store(steps);
  EXPECT_THAT(mismatch(steps, "--for 10ms"), HasSubstr("the run ended at 10 ms"));
}

std::string without_pause(const std::string& second_level) {
  return "repeat 1000\nw9@0x50 0 10=\nw9@0x50 0 " + second_level + "=\nend\n";
}

TEST_F(Golden, HoldsEachPictureOfFirmwareThatNeverPauses) {
  store(without_pause("20"), "--for 10ms");
  EXPECT_EQ(mismatch(without_pause("20"), "--for 10ms"), "");
  EXPECT_EQ(mismatch(without_pause("20"), "--for 10ms --pins"), "");
  EXPECT_THAT(mismatch(without_pause("21"), "--for 10ms"), HasSubstr("u1 SW1.CS1 is"));
}

TEST_F(Golden, HoldsAPictureThatAPinEndsSoonAfter) {
  EXPECT_THAT(store("wait 1ms\npin u1 SDB 0\nwait 1ms\npin u1 SDB 1\n"),
              testing::ContainsRegex("2.3199mA\n\nat [^\n]*\nu1 SDB 0\n.*u1 SDB 1\n"));
}

TEST_F(Golden, HoldsThePwmFrequencyAndTheSyncRole) {
  const auto configured = [](const std::string& value) {
    return "wait 10ms\nw2@0x50 0xfe 0xc5\nw2@0x50 0xfd 3\nw2@0x50 0 " + value + "\n";
  };
  const std::string board = "--chip 3733b@0x50";
  EXPECT_THAT(store(configured("0x51"), board),
              HasSubstr("u1 frequency 26700Hz\nu1 sync master\n"));
  EXPECT_EQ(mismatch(configured("0x51"), board), "");
  EXPECT_THAT(mismatch(configured("0x61"), board), HasSubstr("PWM frequency is 1050Hz"));
  EXPECT_THAT(mismatch(configured("0x11"), board), HasSubstr("sync role is off"));
}

TEST_F(Golden, JudgesFormat1ByItsPauses) {
  const auto steps = [](const std::string& pause) {
    return "wait 10ms\nw2@0x50 0 1\nw2@0x50 0 0\nwait " + pause + "\nw2@0x50 2 255\n";
  };
  box.write("run.golden",
            "is31sim-golden 1\nchip u1 3733 0x50\nat 1ms\nu1 SW1.CS1 2.3199mA\nat 11ms\n"
            "u1 SW1.CS1 off\nat 15ms\nu1 SW1.CS3 3.2684mA\nlongest-update 800us\nend 15ms\n");
  EXPECT_EQ(mismatch(steps("4ms")), "");
  EXPECT_NE(mismatch(steps("900us")), "");
  EXPECT_THAT(run(steps("4ms"), "").out, Not(HasSubstr("cannot fail")));
}

TEST_F(Golden, SaysLoudlyThatOneOfFormat1HoldsNoState) {
  box.write("run.golden",
            "is31sim-golden 1\nchip u1 3733 0x50\nlongest-update 10ms\nstopped 10ms\n");
  const tests::command_result result = run(without_pause("20"), "--for 10ms");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, AllOf(HasSubstr("run.golden: warning: this check cannot fail"),
                                HasSubstr("the golden holds no picture")));
}

TEST_F(Golden, ReadsAsPeopleSaveIt) {
  store("");
  box.run(
      "{ printf '# mine\\n\\n'; sed 's/ /\\t/; s/mA/ mA/; s/$/\\r/' run.golden | tr a-l A-L; } | "
      "head -c -2 | iconv -t UTF-16 > saved && mv saved run.golden");
  EXPECT_EQ(mismatch(""), "");
  EXPECT_NE(mismatch("w2@0x50 0x00 180\n"), "");
}

TEST_F(Golden, TakesAnyNameOfAChip) {
  for (const std::string name : {"at", "chip", "ms", "clé de gauche", "#1", "a<b", "\"a\" b"}) {
    box.write("board.toml", "[[chip]]\npart = '3733'\naddress = 0x50\nname = '" + name + "'\n");
    store("", "--board board.toml");
    EXPECT_EQ(mismatch("", "--board board.toml"), "") << name;
  }
}

TEST_F(Golden, IsRefusedBeforeTheRunIfMissingOrBad) {
  EXPECT_THAT(run("", "").err, HasSubstr("--update-golden"));
  box.write("run.golden", "is31sim-golden 1\nchip u1 3733 0x50\nat 1h\nu1 SW13.CS1 off\n");
  const tests::command_result result = run("", "--json out.json");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("run.golden:4: 'SW13.CS1'"));
  EXPECT_FALSE(box.has("out.json"));
}

std::string refusal_of(const std::string& contents) {
  try {
    golden::reader reader{text::line_reader{"g", contents}};
    while (reader.next()) {
    }
  } catch (const text::input_error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(GoldenReader, SaysWhereAndWhatIsWrong) {
  const std::string top = "is31sim-golden 1\nchip u1 3737 0x50\n";
  const std::string end = "longest-update none\nend 1s\n";
  EXPECT_EQ(refusal_of(top + end), "accepted");
  const std::pair<std::string, std::string> cases[] = {
      {"", "not a golden"},
      {"w2@0x50 0xfe 0xc5\n", "g:1: this is not a golden"},
      {"is31sim-golden 3\n", "g:1: this is31sim reads goldens of version 1 and 2"},
      {top + "at 1s\nu1 sync master\n", "g:4: 'sync'"},
      {"is31sim-golden 2\nchip u1 3737 0x50\nat 1s\nu1 sync boss\n", "g:4: 'boss'"},
      {top + "chip U1 3733 0x51\n", "g:3: there is a chip named 'U1'"},
      {top + "chip u2 9999 0x51\n", "g:3: '9999' is not a part"},
      {top + "u1 SW1.CS1 off\n", "g:3: 'u1' is not known here"},
      {top + "chip \"u2 3733 0x51\n", "g:3: '\"u2 3733 0x51' lacks its closing quote"},
      {top + "at 10\n", "g:3: "},
      {top + "at 2s\nat 1s\n", "g:4: this state is earlier"},
      {top + "at 1s\n<<<<<<< HEAD\n", "g:4: expected a chip"},
      {top + "at 1s\nu1 SW1.CS1-13 off\n", "SW1.CS1 to SW12.CS12"},
      {top + "at 1s\nu1 SW1.CS5-2 off\n", "g:4: 'SW1.CS5-2'"},
      {top + "at 1s\nu1 SW1.CS1\n", "g:4: a current, 'breath' or 'off' is missing"},
      {top + "at 1s\nu1 SW1.CS1 off on\n", "g:4: the line should end before 'on'"},
      {top + "at 1s\nu1 SDB 2\n", "g:4: '2'"},
      {top + "at 1s\nu1 engine 4 unused\n", "g:4: "},
      {top + "at 1s\nu1 SDB 0\n", "g:4: the file ends before"},
      {top + end + "at 2s\n", "g:5: nothing may follow"},
  };
  for (const auto& [contents, message] : cases) {
    EXPECT_THAT(refusal_of(contents), HasSubstr(message)) << contents;
  }
}

}  // namespace
}  // namespace is31sim::report
