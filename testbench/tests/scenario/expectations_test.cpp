#include "testbench/tests/scenario/playing.h"

namespace is31sim::scenario {
namespace {

// Engine 1 on SW3.CS5: four phases of 0.84 s, from T4, twice, which ends after 6.72 s.
const std::string breathing_chip = lit_chip + page(2) + "w2@0x50 0x24 1\nw2@0x50 0xf0 0x04\n" +
                                   page(3) +
                                   "w5@0x50 0x02 0x46 0x46 0x30 0x02\n"
                                   "w2@0x50 0x00 0x03\nw2@0x50 0x0e 0\n";

std::string verdict_after(const std::string& scenario, const std::string& expected) {
  return verdicts(play(scenario + "expect " + expected));
}

play_options for_time(picoseconds limit, std::vector<std::string> at = {}) {
  play_options options{std::move(at)};
  options.settings.time_limit = limit;
  return options;
}

// The chip draws 2 mA of its own, and the LED 41.84 mA while it conducts.
TEST(Expectations, HoldJustWhenTheyShould) {
  const std::vector<std::pair<std::string, std::string>> true_and_false = {
      {"u1 SW3.CS5 on", "u1 SW3.CS5 off"},
      {"U1 sw4-12.* OFF", "u1 SW3.* off"},
      {"u1 SW3.CS5 2.34mA", "u1 SW3.CS5 2.35mA"},
      {"u1 SW3.CS5 2.5 mA +- 10 %", "u1 SW3.CS5 2.34mA +-0.1%"},
      {"u1 SW3.CS5 2mA±0.4mA", "u1 SW3.CS5 2mA +/-0.3mA"},
      {"u1 SW1.CS1 0mA", "u1 SW3.CS5 0mA"},
      {"u1 supply < 4.4mA", "u1 supply < 4.3mA"},
      {"board max>=4.3mA", "board max>4.4mA"},
      {"board mean < 4mA", "board mean > 4mA"},
      {"board junction < 26C", "u1 junction < 25.1"},
      {"u1 INTB 1", "u1 SDB low"},
      {"update < 5ms", "update < 1ms"},
  };
  for (const auto& [holds, fails] : true_and_false) {
    EXPECT_EQ(verdict_after(lit_chip, holds), "+") << holds;
    EXPECT_EQ(verdict_after(lit_chip, fails), "-") << fails;
  }
  const std::string scanned =
      std::string(lit_chip) + "wait 2ms\n";  // the LED's row has had its slot
  EXPECT_EQ(verdict_after(scanned, "board peak 43.84mA"), "+");
  EXPECT_EQ(verdict_after(scanned, "u1 peak <= 43mA"), "-");
}

TEST(Expectations, AFailureSaysWhatWasSeenAndFailsTheRun) {
  const run_result result = play(one_chip + "wait 1ms\nexpect  u1\tSW1.CS1 on");
  EXPECT_FALSE(result.passed);
  EXPECT_EQ(result.expectations[0].where.line, 3);
  EXPECT_THAT(result.expectations[0].message,
              StartsWith("expect u1 SW1.CS1 on: at 1 ms SW1.CS1 was dark: "));
}

TEST(Expectations, MaxRemembersWhatSupplyForgets) {
  EXPECT_EQ(verdict_after(lit_chip + "pin u1 SDB 0\n", "u1 supply < 1mA\nexpect u1 max < 1mA"),
            "+-");
}

TEST(Expectations, AShortedLedDrawsCurrentAndIsOff) {
  EXPECT_EQ(verdict_after(lit_chip + "fault u1 SW3.CS5 short\n",
                          "u1 SW3.CS5 off\nexpect u1 SW3.CS5 2.32mA"),
            "++");
}

TEST(Expectations, OneAboutUpdatesFailsIfThereWasNone) {
  EXPECT_EQ(verdict_after(one_chip, "update < 5ms"), "-");
}

TEST(Expectations, ReadIsOfTheWholeTransactionBefore) {
  const std::string reading = one_chip + "device 0x57\nw1@0x50 0xfe r1 r2@0x57\nwait 1ms\n";
  EXPECT_EQ(verdict_after(reading, "read 0 0xff 0xff"), "+");
  EXPECT_EQ(verdict_after(reading, "read 0 0xff="), "+");
  EXPECT_EQ(verdict_after(reading, "read 0 0xff"), "-");
  EXPECT_EQ(verdict_after(reading, "read 0="), "-");
  EXPECT_EQ(verdict_after(reading + "r1@0x20\n", "read 0"), "-");
}

TEST(Expectations, NackExemptsOnlyItsOwnTransaction) {
  const std::string expected = lit_chip + "w2@0x20 1 2\nwait 1ms\nexpect nack\n";
  EXPECT_TRUE(play(expected).passed);
  EXPECT_THAT(faults_in(play(expected)), IsEmpty());
  EXPECT_THAT(faults_in(play(expected + "w2@0x20 1 2")), ElementsAre("no-ack"));
  EXPECT_EQ(verdict_after(lit_chip, "nack"), "-");
}

TEST(Expectations, AnExpectedFindingFailsNothing) {
  const std::string locked = one_chip + "w2@0x50 0xfd 1\n";
  EXPECT_FALSE(play(locked).passed);
  EXPECT_EQ(play(locked).findings.at(0).where.at(0).line, 2);
  EXPECT_TRUE(play(locked + "expect finding page-locked").passed);
  EXPECT_TRUE(play(locked, {{}, {"finding page-locked@u1"}}).passed);
  EXPECT_EQ(verdict_after(locked, "finding page-locked@0x51"), "-");
  EXPECT_EQ(verdict_after(locked, "finding no-ack"), "-");
}

TEST(Expectations, WithinWaitsNoLongerThanItMust) {
  const picoseconds start = play(breathing_chip).time;
  const run_result met = play(breathing_chip + "expect u1 INTB 0 within 7s");
  EXPECT_EQ(verdicts(met), "+");
  EXPECT_NEAR(model::to_seconds(met.time - start), 6.72, 0.001);
  const run_result missed = play(breathing_chip + "expect u1 INTB 0 within 6s");
  EXPECT_EQ(verdicts(missed), "-");
  EXPECT_EQ(missed.time - start, 6s);
}

TEST(Expectations, AnLedBreathesUntilItsEngineEnds) {
  const std::string check = "expect u1 SW3.CS5 breathing\n";
  EXPECT_EQ(verdicts(play(lit_chip + check)), "-");
  EXPECT_EQ(verdicts(play(breathing_chip + check + "expect u1 SW3.CS5 off\nwait 6.7s\n" + check +
                          "wait 0.1s\n" + check)),
            "+++-");
  EXPECT_EQ(verdicts(play(breathing_chip + "fault u1 SW3.CS5 open\n" + check)), "-");
}

TEST(Expectations, OneInARepeatAppearsOnceAndFailsIfAnyPassDid) {
  const run_result result = play(lit_chip + "repeat 3\nexpect u1 SDB 0\npin u1 SDB 0\nend");
  EXPECT_EQ(verdicts(result), "-");
  EXPECT_THAT(result.expectations[0].message, HasSubstr("failed in 1 of 3 passes"));
}

TEST(Expectations, OneThatIsNeverReachedFails) {
  const run_result result =
      play(one_chip + "expect u1 SDB 1\nexpect u1 SDB 0 within 2s\nexpect u1 SDB 1", for_time(1s));
  EXPECT_EQ(verdicts(result), "+--");
  EXPECT_THAT(result.expectations[1].message, HasSubstr("still waiting: the run ended at 1 s"));
  EXPECT_THAT(result.expectations[2].message, HasSubstr("never reached"));
  EXPECT_EQ(verdicts(play("repeat 0\nexpect board max < 1A\nend")), "-");
}

TEST(TimedSteps, RunInOrderOfTimeAndThenAsGiven) {
  const run_result result =
      play(lit_chip, for_time(1s, {"30ms expect u1 SW3.CS5 off", "20 ms fault u1 SW3.CS5 open",
                                   "10ms expect u1 SW3.CS5 on", "40ms w1@0x50 0xfe r1",
                                   "40ms expect read 0", "50ms w2@0x20 0 0", "50ms expect nack"}));
  EXPECT_EQ(verdicts(result), "++++");
  EXPECT_TRUE(result.passed);
}

TEST(TimedSteps, NameTheOptionInTheirFindings) {
  const run_result result = play(one_chip + "wait 1s", {{"1ms w2@0x50 0xfd 1"}});
  EXPECT_EQ(result.findings.at(0).where.at(0).file, "--at");
}

TEST(TimedSteps, WithinLetsTheTrafficGoOn) {
  const std::string scenario = one_chip + "wait 5ms\npin u1 SDB 0\nwait 5ms";
  EXPECT_EQ(verdicts(play(scenario, {{"1ms expect u1 SDB 0 within 6ms"}})), "+");
  EXPECT_EQ(verdicts(play(scenario, {{"1ms expect u1 SDB 0 within 3ms"}})), "-");
}

TEST(TimedSteps, OneAfterTheEndIsNotPassedOverInSilence) {
  const run_result result = play(lit_chip, {{"2s pin u1 SDB 0", "3s expect u1 SDB 0"}});
  EXPECT_EQ(verdicts(result), "-");
  EXPECT_THAT(result.remarks, ElementsAre(HasSubstr("--for")));
}

TEST(FinalExpectations, NackAllowsOnlyTheLastAddress) {
  EXPECT_TRUE(play(lit_chip + "w2@0x20 1 2", {{}, {"nack"}}).passed);
  EXPECT_FALSE(play(lit_chip + "w2@0x21 1 2\nw2@0x20 1 2", {{}, {"nack"}}).passed);
}

TEST(FinalExpectations, AreCheckedHoweverTheRunEnds) {
  play_options options = for_time(1s);
  options.expect = {"u1 SW3.CS5 on", "expect board max < 1mA", "u1 SDB 0 within 5s"};
  const run_result result = play(lit_chip + "wait 2s", options);
  EXPECT_EQ(verdicts(result), "+--");
  EXPECT_EQ(result.time, 1s);
}

TEST(Expectations, AFindingThatTheEndTakesBackWasNotReported) {
  const std::string dark = one_chip + page(1) + "w2@0x50 0x24 181\nexpect finding never-enabled\n";
  EXPECT_EQ(verdicts(play(dark + "wait 1s\n")), "+");
  EXPECT_EQ(verdicts(play(dark + page(3) + "w3@0x50 0x00 0x01 0xff\n")), "-");
}

TEST(Expectations, HaveTheTimeOfTheirFirstFailure) {
  const run_result result = play(one_chip +
                                 "repeat 3\nwait 1s\nexpect u1 SDB 1\npin u1 SDB 0\nend\n"
                                 "repeat 0\nexpect u1 SDB 0\nend\n");
  ASSERT_EQ(verdicts(result), "--");
  EXPECT_EQ(result.expectations[0].time, 2s);
  EXPECT_EQ(result.expectations[1].time, std::nullopt);
}

}  // namespace
}  // namespace is31sim::scenario
