#include "testbench/tests/cli/cli_fixture.h"

namespace is31sim::tests {
namespace {

TEST_F(Cli, HelpAndVersionGoToStandardOutput) {
  EXPECT_THAT(box.run("is31sim --version").out, testing::MatchesRegex("is31sim [0-9.]+\n"));
  for (const char* words : {"--help", "help run", "run --help", "demo -h", "rules --help"}) {
    const command_result result = box.run(std::string("is31sim ") + words);
    EXPECT_EQ(result.status, 0) << words;
    EXPECT_THAT(result.out, testing::ContainsRegex("(^|\n)(Usage: )?is31sim [^\n]*[A-Z]{4}"));
  }
  EXPECT_THAT(box.run("is31sim run --help | awk 'length > 80'").out, IsEmpty());
}

TEST_F(Cli, ListsPartsRulesAndDemos) {
  EXPECT_EQ(box.run("is31sim parts | grep -cE '^(IS3|SNLED)'").out, "14\n");
  EXPECT_THAT(box.run("is31sim parts 3235a").out, testing::ContainsRegex("0x3d +AD=SCL"));
  EXPECT_THAT(box.run("is31sim rules").out, testing::ContainsRegex("tight-wait +note"));
  EXPECT_THAT(box.run("is31sim rules").out, testing::HasSubstr("frame-read-while-running warning"));
  EXPECT_THAT(box.run("is31sim rules page-locked").out,
              HasSubstr("Fix: Unlock the chip before every page select."));
  EXPECT_EQ(box.run("is31sim demo $(is31sim demo --list | tail -1 | cut -d' ' -f1)").status, 0);
}

TEST_F(Cli, BadUsageSaysWhatWouldBeRight) {
  expect_refusal("is31sim", "Usage: is31sim COMMAND");
  expect_refusal("is31sim rnu", "did you mean 'run'?");
  expect_refusal("is31sim lit.i2c", "is31sim run lit.i2c");
  expect_refusal("is31sim run", "FILE.i2c is missing");
  expect_refusal("is31sim run - -", "only once");
  expect_refusal("is31sim run absent.i2c", "absent.i2c");
  expect_refusal("is31sim rules page-lock", "did you mean 'page-locked'?");
  expect_refusal("is31sim parts 3733 3737", "no use for '3737'");
  expect_refusal("is31sim demo nothing", "there is no demo 'nothing'");
  expect_refusal("echo wait 1ms | is31sim run -", "--chip 3733@0x50");
}

TEST_F(Cli, BadOptionsAreNamed) {
  const std::pair<const char*, const char*> cases[] = {
      {"--jsn x", "did you mean --json?"},
      {"--json", "--json needs a value"},
      {"--json --strict", "--json needs a value"},
      {"--json ''", "--json needs a value"},
      {"--json a --json b", "give it once"},
      {"--strict=no", "takes no value"},
      {"--for 10", "--for: "},
      {"--bus 400", "--bus: "},
      {"--corner worst", "typ, fast, slow or all"},
      {"--current high", "typ, min or max"},
      {"--chip 3733@0x20", "--chip 3733@0x20: "},
      {"--chip 3733@0x50 --board board.toml", "0x50"},
      {"--allow page-lock", "--allow: "},
      {"--timing lwo=1us", "--timing: "},
      {"--at 'soon wait 1ms'", "--at"},
      {"--expect 'u9 INTB 0'", "--expect"},
      {"--probe u1.SW1.CS1", "without --vcd"},
      {"--update-golden", "without --golden"},
      {"--vcd w.vcd --from 2ms --to 1ms", "would be empty"},
      {"--vcd w.vcd --signals buss", "--signals: "},
      {"--vcd w.vcd --probe u1.SW13.CS1", "--probe: "},
      {"--golden absent.golden", "absent.golden"},
      {"--sweep", "sweep a program"},
      {"lit.i2c --vcd w.vcd", "cannot share"},
      {"lit.i2c --html p.html", "cannot share"},
      {"--json - --junit -", "standard output already carries"}};
  for (const auto& [words, message] : cases) {
    expect_refusal(std::string("is31sim run lit.i2c ") + words, message);
  }
}

TEST_F(Cli, TheExitStatusIsTheVerdict) {
  EXPECT_EQ(run("lit.i2c").status, 0);
  EXPECT_EQ(run("- < lit.i2c").status, 0);
  EXPECT_EQ(run("locked.i2c").status, 1);
  EXPECT_EQ(run("locked.i2c --allow page-locked@u1").status, 0);
  EXPECT_EQ(run("lit.i2c --expect 'u1 SW1.CS1 off'").status, 1);
  EXPECT_EQ(run("lit.i2c --chip 3733@0x50 --chip 3733@0x51").status, 0);
  EXPECT_EQ(run("lit.i2c --chip 3733@0x50 --chip 3733@0x51 --strict").status, 1);
}

TEST_F(Cli, BoardOptionsReplaceTheScenariosBoard) {
  EXPECT_EQ(run("lit.i2c --chip 3733@0x50,rext=40k --expect 'u1 SW1.CS1 1.634mA'").status, 0);
  EXPECT_EQ(run("lit.i2c --board <(cat board.toml) --expect 'left SW1.CS1 1.634mA'").status, 0);
  EXPECT_EQ(run("lit.i2c --current max --expect 'u1 SW1.CS1 3.579mA'").status, 0);
}

// The scenario has 22 bytes of nine clocks, and seven transactions with three more each.
TEST_F(Cli, BusOptionsSetTheTime) {
  EXPECT_THAT(run("lit.i2c --json - --bus 1MHz").out, HasSubstr("\"time_s\":0.005219,"));
  EXPECT_THAT(run("lit.i2c --json - --bus 1MHz --pins").out, HasSubstr("\"time_s\":0.005219,"));
  EXPECT_THAT(run("lit.i2c --json - --bus 1MHz --overhead 100us").out,
              HasSubstr("\"time_s\":0.005919,"));
  EXPECT_THAT(run("lit.i2c --timing low=400ns,high=2.1us").out, HasSubstr("bus-timing"));
}

TEST_F(Cli, ForLengthensOrCutsARun) {
  EXPECT_THAT(run("lit.i2c --json - --for 2s").out, HasSubstr("\"time_s\":2.0,"));
  EXPECT_EQ(run("locked.i2c --for 1ms").status, 0);
  EXPECT_EQ(run("lit.i2c --for 2s --at '1s pin u1 SDB 0' --expect 'u1 SW1.CS1 off'").status, 0);
}

TEST_F(Cli, SeveralRunsShareTheReports) {
  const command_result result = run("locked.i2c lit.i2c --corner all --json r.json --junit r.xml");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out,
              AllOf(HasSubstr("3 of 6 runs passed"), HasSubstr("locked.i2c --corner slow")));
  EXPECT_EQ(box.run("wc -l < r.json; grep -c '<testsuite ' r.xml").out, "6\n6\n");
}

TEST_F(Cli, AllCornersTraceTheTypicalOne) {
  EXPECT_EQ(box.run("is31sim run lit.i2c --corner all --vcd all.vcd && is31sim run lit.i2c --vcd "
                    "typ.vcd && is31sim run lit.i2c --corner slow --vcd slow.vcd && "
                    "cmp all.vcd typ.vcd && ! cmp all.vcd slow.vcd")
                .status,
            0);
}

TEST_F(Cli, AGoldenIsStoredAndThenCompared) {
  EXPECT_EQ(run("lit.i2c --golden g --update-golden").status, 0);
  EXPECT_EQ(run("lit.i2c --golden g --corner all").status, 0);
  EXPECT_EQ(run("lit.i2c --golden g --chip 3733@0x50,rext=27k").status, 1);
  box.write("late.i2c", box.run("sed '2a wait 80ms' lit.i2c").out);
  EXPECT_EQ(run("late.i2c --golden g").status, 1);
  EXPECT_EQ(run("late.i2c --golden g --golden-tolerance 100ms").status, 0);
}

}  // namespace
}  // namespace is31sim::tests
