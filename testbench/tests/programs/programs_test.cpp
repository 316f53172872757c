#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

// "file:line" of the line with that mark.
std::string marked(const std::string& mark, const std::string& file = "moody_firmware.cpp") {
  std::ifstream source(IS31SIM_SOURCE_DIR "/testbench/tests/programs/" + file);
  int number = 0;
  for (std::string line; std::getline(source, line);) {
    ++number;
    if ((line + " ").find("mark: " + mark + " ") != std::string::npos) {
      return file + ":" + std::to_string(number);
    }
  }
  throw std::logic_error("no mark " + mark);
}

class Program : public testing::Test {
 protected:
  command_result run(const std::string& command) const {
    return box.run("PATH=" + shell_word(FIRMWARE_DIR) + ":$PATH; " + command);
  }
  command_result moody(const std::string& words) const {
    return run("moody_firmware --chip 3733@0x50 " + words);
  }

  sandbox box;
};

TEST_F(Program, PassesByReturningOrByExit) {
  for (const char* mood :
       {"calm", "exit", "_exit", "_Exit", "quick_exit", "exit-in-thread", "daemon", "helpers"}) {
    const command_result result = moody(mood + std::string(" --expect 'u1 SW1.CS1 3.268mA'"));
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_THAT(result.out, AllOf(HasSubstr("PASSED"), HasSubstr("clock assumed")));
  }
}

TEST_F(Program, IsJudgedHoweverItLeaves) {
  for (const char* mood : {"_exit", "_Exit", "quick_exit"}) {
    const command_result result = moody(mood + std::string(" --expect 'u1 SW1.CS1 off' --json -"));
    EXPECT_EQ(result.status, 1) << result;
    EXPECT_THAT(result.out, HasSubstr("\"passed\":false"));
  }
}

TEST_F(Program, EndsOnceAtACallFromASecondThreadOrAForkedChild) {
  for (const auto& [mood, words] : {std::pair{"thread", "two threads"},
                                    {"race --for 1000h", "two threads"},
                                    {"fork", "called fork"}}) {
    const command_result result = moody(mood + std::string(" --json -"));
    EXPECT_EQ(result.status, 1) << result;
    EXPECT_THAT(result.out, HasSubstr(words));
    EXPECT_EQ(std::count(result.out.begin(), result.out.end(), '\n'), 1);
  }
}

TEST_F(Program, FailsWithAnyOtherStatus) {
  const command_result result = moody("exit-3 --json r.json");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(box.read("r.json"), AllOf(HasSubstr("status 3"), HasSubstr("\"passed\":false")));
}

TEST_F(Program, MainGetsOnlyItsOwnArguments) {
  EXPECT_THAT(moody("one --strict 'two words' -- --three").out,
              StartsWith("[one][two words][--three]"));
}

TEST_F(Program, BadUsageEndsItBeforeMain) {
  for (const char* words : {"calm", "calm --chip 3733@0x50 --strcit",
                            "calm --chip 3733@0x50 --corner all --allow nothing --json r.json"}) {
    const command_result result = run(std::string("moody_firmware ") + words);
    EXPECT_EQ(result.status, 2) << result;
    EXPECT_THAT(result.out, IsEmpty());
    EXPECT_THAT(box.files(), IsEmpty());
  }
  EXPECT_THAT(run("moody_firmware --help").out, HasSubstr("--chip PART@ADDRESS"));
}

TEST_F(Program, OwnOutputMakesWayForAReport) {
  const command_result result = moody("calm --json -");
  EXPECT_THAT(result.out, StartsWith("{"));
  EXPECT_EQ(std::count(result.out.begin(), result.out.end(), '\n'), 1);
  EXPECT_THAT(result.err, HasSubstr("run 1"));
}

struct death {
  const char* mood;
  const char* words;
};
std::ostream& operator<<(std::ostream& stream, const death& each) { return stream << each.mood; }

class ProgramDeath : public Program, public testing::WithParamInterface<death> {};

TEST_P(ProgramDeath, NamesThePlaceAndKeepsTheReports) {
  const command_result result = moody(GetParam().mood + std::string(" --json - --vcd w.vcd"));
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(HasSubstr(GetParam().words), HasSubstr(marked(GetParam().mood)),
                                HasSubstr("\"transactions\":10,")));
  EXPECT_THAT(box.files(), ElementsAre("w.gtkw", "w.vcd"));
}

INSTANTIATE_TEST_SUITE_P(Each, ProgramDeath,
                         testing::Values(death{"null", "null pointer"},
                                         death{"null-call", "null pointer"},
                                         death{"bad-buffer", "segmentation fault"},
                                         death{"abort", "aborted"}, death{"throw", "no luck"},
                                         death{"replace", "replace itself"},
                                         death{"execle", "replace itself"}, death{"spin", "spins"},
                                         death{"count", "spins"}));

TEST_F(Program, SurvivesAStackOverflow) {
  const command_result result = moody("recursion --json -");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, ContainsRegex("stack overflow at [^ ]*moody_firmware.cpp:[0-9]+"));
}

// Stopping it inside puts() could leave the stream locked against the summary.
TEST_F(Program, ASpinThatOnlyPrintsIsStoppedToo) {
  EXPECT_EQ(moody("babble --json r.json > /dev/null").status, 1);
  EXPECT_THAT(box.read("r.json"), HasSubstr("spins"));
}

TEST_F(Program, ASpinInsideTheCLibraryIsStoppedWithoutRunningTheSimulator) {
  const command_result result = moody("locked-up --json r.json");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("no report can be written"));
  EXPECT_THAT(box.files(), IsEmpty());
}

TEST_F(Program, ACrashStoresNoGolden) {
  EXPECT_EQ(moody("null --golden g.golden --update-golden").status, 1);
  EXPECT_THAT(box.files(), IsEmpty());
}

TEST_F(Program, IsStoppedAtTheLimitWithoutFailing) {
  for (const char* mood : {"poll", "toggle", "catch-all"}) {
    const command_result result = moody(mood + std::string(" --for 2s --json -"));
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_THAT(result.out, HasSubstr("\"time_s\":2.0,"));
    EXPECT_THAT(result.err, HasSubstr("topped"));
  }
  EXPECT_THAT(moody("for-ever --json -").out, HasSubstr("\"time_s\":120.0,"));
}

TEST_F(Program, SleepsPassAsSimulatedTime) {
  EXPECT_THAT(moody("sleep --json -").out, HasSubstr("\"time_s\":100.50"));
}

TEST_F(Program, ASpinOnAFlagWaitsForTheInterrupt) {
  // Sixty transactions of three bytes, 30 clocks each, with no time between them.
  const command_result result = moody("dma --json -");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("\"time_s\":0.0045,"));
}

TEST_F(Program, AFindingNamesInlinedCallers) {
  EXPECT_THAT(moody("inlined").out, AllOf(HasSubstr("light.h:8: error: page-locked"),
                                          HasSubstr(marked("inlined") + "\n")));
}

TEST_F(Program, AnAsynchronousTransferKeepsWhereItBegan) {
  EXPECT_THAT(moody("dma-locked").out, HasSubstr(marked("async") + ": error: page-locked"));
}

TEST_F(Program, EachCornerHasAProcessOfItsOwn) {
  const command_result result = moody("calm --corner all --json r.json --junit r.xml --vcd w.vcd");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, AllOf(HasSubstr("3 of 3 runs passed"), Not(HasSubstr("run 2"))));
  EXPECT_EQ(run("wc -l < r.json; grep -c '<testsuite ' r.xml").out, "3\n3\n");
  EXPECT_EQ(run("moody_firmware calm --chip 3733@0x50 --vcd typ.vcd && cmp w.vcd typ.vcd").status,
            0);
}

TEST_F(Program, ARunThatLeavesNoReportFails) {
  const command_result result = moody("vanish --corner all --vcd w.vcd");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("left no report"));
  EXPECT_THAT(box.files(), IsEmpty());
}

TEST_F(Program, CtrlCLeavesValidReports) {
  for (const char* corner : {"typ", "all"}) {
    const command_result result = run(
        std::string("mkfifo out; moody_firmware ready --chip 3733@0x50 --for 1000h --json r.json "
                    "--corner ") +
        corner + " > out & { read -r; kill -INT $!; cat; } < out; wait $!; s=$?; rm out; exit $s");
    EXPECT_EQ(result.status, 3) << result;
    EXPECT_THAT(box.read("r.json"), HasSubstr("interrupted"));
    EXPECT_THAT(box.files(), ElementsAre("r.json"));
  }
}

TEST_F(Program, TheSweepTellsARetryFromNone) {
  const command_result careless = moody("calm --sweep");
  EXPECT_EQ(careless.status, 1);
  EXPECT_THAT(careless.out, AllOf(HasSubstr("30 bytes were lost in turn"), HasSubstr("unrepaired"),
                                  HasSubstr(marked("light"))));
  const command_result careful = moody("retry --sweep --json -");
  EXPECT_EQ(careful.status, 0) << careful;
  EXPECT_THAT(careful.out, HasSubstr("60 bytes were lost in turn"));
}

TEST_F(Program, ItsSweepIsTheSameWithJobs) {
  for (const std::string mood : {"calm", "retry", "vanish"}) {
    const std::string words = mood + " --sweep --corner all --json - --jobs ";
    const command_result serial = moody(words + "1");
    const command_result spread = moody(words + "4");
    EXPECT_THAT(serial.err, HasSubstr("Sweep: ")) << mood;
    EXPECT_EQ(spread.out, serial.out) << mood;
    EXPECT_EQ(spread.err, serial.err) << mood;
    EXPECT_EQ(spread.status, serial.status) << mood;
  }
}

TEST_F(Program, StaticObjectsUseTheBusBeforeMainButNotAfter) {
  const command_result result =
      run("early_firmware --chip 3733@0x50 --expect 'u1 SW1.CS1 2.32mA' --corner all --json -");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, AllOf(HasSubstr("\"transactions\":11,"), Not(HasSubstr("constructed"))));
}

TEST_F(Program, ACrashBeforeMainIsNamedToo) {
  const command_result result = run("ABORT_EARLY=1 early_firmware --chip 3733@0x50");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr(marked("early", "early_firmware.cpp")));
}

TEST_F(Program, SaysWhenItPollsAPinThatIsNotWired) {
  EXPECT_THAT(moody("wait-for-pin --for 2s").out, HasSubstr("Pin 2 is polled, but no chip"));
}

TEST_F(Program, WorksWhenLinkedByHand) {
  const command_result result = run("hand_linked_firmware --chip 3733@0x50 --json - --mine");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, StartsWith("{"));
  EXPECT_THAT(result.err, AllOf(HasSubstr("the last --mine"),
                                HasSubstr(marked("locked", "hand_linked_firmware.c"))));
}

}  // namespace
}  // namespace is31sim::tests
