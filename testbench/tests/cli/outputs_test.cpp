#include "testbench/tests/cli/cli_fixture.h"

namespace is31sim::tests {
namespace {

TEST_F(Cli, WritesEveryOutputAndNothingElse) {
  const command_result result =
      run("lit.i2c --vcd w.vcd --bus-vcd b.vcd --record r.i2c --json r.json --junit r.xml --html "
          "r.html --golden r.golden --update-golden --probe u1.SW1.CS1");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, HasSubstr("gtkwave"));
  EXPECT_THAT(box.files(), ElementsAre("b.vcd", "board.toml", "lit.i2c", "locked.i2c", "r.golden",
                                       "r.html", "r.i2c", "r.json", "r.xml", "w.gtkw", "w.vcd"));
  EXPECT_EQ(run("r.i2c --golden r.golden").status, 0);
}

TEST_F(Cli, StandardOutputCarriesOneReportAlone) {
  for (const char* option : {"--json", "--junit", "--html", "--vcd", "--bus-vcd", "--record"}) {
    run(std::string("lit.i2c ") + option + " file");
    for (const char* name : {" -", " /dev/stdout"}) {
      const command_result result = run(std::string("lit.i2c ") + option + name);
      EXPECT_EQ(result.out, box.read("file")) << option << name;
      EXPECT_THAT(result.err, HasSubstr("PASSED"));
    }
  }
}

TEST_F(Cli, NeverOverwritesAnInputOrAnotherOutput) {
  box.run("ln -s lit.i2c link; is31sim run lit.i2c --golden g --update-golden");
  box.write("own.i2c", "board board.toml\nwait 1ms\n");
  for (const char* words :
       {"lit.i2c --record lit.i2c", "lit.i2c --vcd ./link", "- --record lit.i2c < lit.i2c",
        "lit.i2c locked.i2c --json locked.i2c", "lit.i2c --board board.toml --junit board.toml",
        "own.i2c --html board.toml", "lit.i2c --golden g --json g",
        "lit.i2c --golden lit.i2c --update-golden"}) {
    expect_refusal(std::string("is31sim run ") + words, "is an input");
  }
  expect_refusal("is31sim run lit.i2c --json x --junit ./x", "also written for --json");
  expect_refusal("is31sim run lit.i2c --vcd w.vcd --json w.gtkw", "the layout of --vcd");
}

TEST_F(Cli, BadInputLeavesEarlierFiles) {
  run("lit.i2c --vcd w.vcd --json r.json");
  box.write("bad.i2c", box.read("lit.i2c") + "wait 10\n");
  expect_refusal("is31sim run bad.i2c --vcd w.vcd --json r.json", "bad.i2c:11: ");
  expect_refusal("is31sim run lit.i2c bad.i2c --json r.json", "bad.i2c:11: ");
  expect_refusal("is31sim run locked.i2c --json r.json --junit absent/r.xml", "make its folder");
}

TEST_F(Cli, LeavesALayoutThatTheUserSaved) {
  run("lit.i2c --vcd w.vcd");
  const std::string ours = box.read("w.gtkw");
  run("lit.i2c --vcd w.vcd --signals bus");
  EXPECT_NE(box.read("w.gtkw"), ours);

  box.write("w.gtkw", ours + "u1.gcc\n");
  EXPECT_THAT(run("lit.i2c --vcd w.vcd").out, HasSubstr("w.gtkw was saved again"));
  EXPECT_EQ(box.read("w.gtkw"), ours + "u1.gcc\n");
}

TEST_F(Cli, WritesThroughLinksAndPipes) {
  const command_result result = box.run(
      "touch real; ln -s real link; mkfifo pipe; cat pipe > piped & "
      "is31sim run lit.i2c --json link --vcd pipe && wait && test -L link -a -p pipe");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(box.read("real"), StartsWith("{"));
  EXPECT_THAT(box.read("piped"), HasSubstr("$enddefinitions"));
  EXPECT_FALSE(box.has("pipe.gtkw"));
}

TEST_F(Cli, AFullDiskLeavesEveryEarlierFile) {
  box.write("w.vcd", "earlier");
  box.write("r.json", "earlier");
  for (const char* command :
       {"ulimit -f 100; is31sim run lit.i2c --for 10s --vcd w.vcd --json r.json",
        "ulimit -f 100; is31sim demo --pins --vcd w.vcd --json r.json",
        "is31sim run lit.i2c --vcd w.vcd --json r.json --junit /dev/full"}) {
    const command_result result = box.run(command);
    EXPECT_EQ(result.status, 3) << result;
    EXPECT_THAT(result.err, StartsWith("is31sim: cannot write"));
    EXPECT_EQ(box.read("w.vcd") + box.read("r.json"), "earlierearlier");
    EXPECT_THAT(box.files(), ElementsAre("board.toml", "lit.i2c", "locked.i2c", "r.json", "w.vcd"));
  }
  EXPECT_EQ(run("lit.i2c > /dev/full").status, 3);
}

TEST_F(Cli, AClosedPipeCostsAWaveformButNotASummary) {
  const command_result waveform =
      box.run("is31sim run lit.i2c --for 1h --signals scan --vcd - | head -1; exit $PIPESTATUS");
  EXPECT_EQ(waveform.status, 3) << waveform;

  const command_result summary =
      box.run("exec 3> >(:); wait $!; is31sim run lit.i2c --json r.json >&3");
  EXPECT_EQ(summary.status, 0) << summary;
  EXPECT_TRUE(box.has("r.json"));
}

TEST_F(Cli, WarnsBeforeGigabytes) {
  EXPECT_THAT(box.run("is31sim run lit.i2c --for 1h --vcd - | head -1").err,
              AllOf(HasSubstr(" GB"), HasSubstr("--from"), HasSubstr("--signals")));
  EXPECT_THAT(run("lit.i2c --for 1h --to 10ms --vcd w.vcd").err, IsEmpty());
}

TEST_F(Cli, CtrlCEndsWithValidFilesAndNoNewGolden) {
  box.write("g", "earlier");
  // The first bytes of the waveform show that the run is under way.
  const command_result result = box.run(
      "mkfifo w; is31sim run lit.i2c --for 1000h --vcd w --json r.json --golden g --update-golden "
      "& { read -r; kill -INT $!; tail -n 1000 > end; } < w; wait $!");
  EXPECT_EQ(result.status, 3) << result;
  EXPECT_THAT(result.out, HasSubstr("Interrupted"));
  EXPECT_THAT(box.read("r.json"), AllOf(HasSubstr("\"passed\":false"), testing::EndsWith("}\n")));
  EXPECT_THAT(box.read("end"), testing::EndsWith("\n"));
  EXPECT_EQ(box.read("g"), "earlier");
  EXPECT_THAT(box.files(),
              ElementsAre("board.toml", "end", "g", "lit.i2c", "locked.i2c", "r.json", "w"));
}

TEST_F(Cli, ShowsProgressOnlyOnATerminal) {
  // A reader that starts late makes the run long on any machine.
  box.write("slow.sh", "is31sim run lit.i2c --for 20s --vcd - | { sleep 1.3; cat >/dev/null; }");
  const command_result both =
      box.run("bash slow.sh 2> piped & script -qec 'bash slow.sh' /dev/null; wait");
  EXPECT_THAT(both.out, HasSubstr(" of 20 s"));
  EXPECT_THAT(box.read("piped"), Not(HasSubstr(" of 20 s")));
}

}  // namespace
}  // namespace is31sim::tests
