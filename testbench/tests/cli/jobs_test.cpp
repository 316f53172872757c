// With --jobs, all that a user sees is as without it.
#include "testbench/tests/cli/cli_fixture.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

class Jobs : public Cli {
 protected:
  // slow.i2c ends long after those that follow it, and endless.i2c takes minutes.
  Jobs() {
    box.write("slow.i2c", box.read("lit.i2c") + "repeat 5000\nw2@0x50 0x01 0x02\nend\n");
    box.write("endless.i2c", box.read("lit.i2c") + "repeat 400000000\nw2@0x50 0x01 0x02\nend\n");
  }

  // What it prints on each stream, its status, and every file that it leaves in out/.
  std::string everything(const std::string& command, const std::string& jobs) const {
    const command_result result = box.run("rm -rf out; mkdir out; jobs='" + jobs + "'; " + command +
                                          "; echo status $?; find out -type f | sort | xargs -r "
                                          "tail -n +1");
    return result.out + "standard error:\n" + result.err;
  }

  std::string expect_same(const std::string& command) const {
    std::string serial = everything(command, "--jobs 1");
    for (const char* jobs : {"", "--jobs 2", "--jobs 7"}) {
      EXPECT_TRUE(everything(command, jobs) == serial) << command << " with '" << jobs << "'";
    }
    return serial;
  }

  // Does `action` once the first run is reported, and so while the others are under way.
  command_result disturb(const std::string& action) const {
    return box.run(
        "is31sim run lit.i2c endless.i2c endless.i2c lit.i2c --jobs 2 "
        "--json new.json > log & parent=$!\n"
        "until grep -q PASSED log; do kill -0 $parent || exit; sleep 0.01; done\n"
        "workers=$(cat /proc/$parent/task/*/children); echo $workers | wc -w\n" +
        action +
        "\nwait $parent; status=$?\n"
        "for worker in $workers; do\n"
        "  for try in $(seq 1000); do\n"
        "    grep -qs '^State:.[^Z]' /proc/$worker/status || continue 2; sleep 0.01\n"
        "  done; echo stray; kill -KILL $worker\n"
        "done; exit $status");
  }

  void expect_no_temporary_file() const {
    EXPECT_THAT(box.files(), Not(testing::Contains(HasSubstr(".tmp"))));
  }
};

TEST_F(Jobs, ScenariosAndCornersGiveTheSameBytes) {
  EXPECT_THAT(expect_same("is31sim run slow.i2c lit.i2c locked.i2c - lit.i2c --corner all "
                          "--json out/r.json --junit out/r.xml $jobs < locked.i2c"),
              AllOf(HasSubstr("9 of 15 runs passed"), HasSubstr("status 1\n")));
  EXPECT_THAT(expect_same("is31sim run slow.i2c locked.i2c lit.i2c --junit - $jobs"),
              HasSubstr("</testsuites>"));
}

TEST_F(Jobs, TheFilesOfOneRunAreTheSame) {
  EXPECT_THAT(expect_same("is31sim run lit.i2c --corner all --vcd out/r.vcd --html out/r.html "
                          "--record out/r.i2c --golden out/r.golden --update-golden $jobs"),
              AllOf(HasSubstr("out/r.gtkw <=="), HasSubstr("is31sim-golden"), HasSubstr("</html>"),
                    HasSubstr("status 0\n")));
}

TEST_F(Jobs, ASweepGivesTheSameBytes) {
  EXPECT_THAT(expect_same("is31sim demo breathe --sweep --for 20ms --corner all --json out/r.json "
                          "--junit out/r.xml $jobs"),
              AllOf(HasSubstr("bytes were lost in turn"),
                    testing::ContainsRegex("bytes [0-9]+ to [0-9]+: ")));
}

TEST_F(Jobs, TheFirstBadFileIsTheOneNamed) {
  box.write("late.i2c", box.read("slow.i2c") + std::string(20'000, '\n') + "nonsense\n");
  box.write("early.i2c", "nonsense\n");
  EXPECT_THAT(
      expect_same("is31sim run lit.i2c late.i2c early.i2c --json out/r.json $jobs"),
      AllOf(StartsWith("status 2\nstandard error:\nis31sim: late.i2c:"), Not(HasSubstr("early"))));
}

TEST_F(Jobs, AnErrorInARunComesInItsTurnAndStopsTheRest) {
  box.write("reset.i2c", box.read("lit.i2c") + "fault mcu reset\n");
  EXPECT_THAT(
      expect_same("is31sim run slow.i2c reset.i2c endless.i2c lit.i2c --junit out/r.xml $jobs"),
      AllOf(HasSubstr("PASSED"), HasSubstr("status 2\nstandard error:\nis31sim: reset.i2c:")));
}

TEST_F(Jobs, AnInterruptReportsTheRunInTurnAndNoLaterOne) {
  const command_result result = disturb("kill -TERM $parent");
  EXPECT_EQ(result.status, 3) << result;
  EXPECT_EQ(result.out, "2\n");
  EXPECT_THAT(box.read("log"), testing::EndsWith("1 of 4 runs passed.\n  failed: endless.i2c\n"));
  EXPECT_EQ(box.run("grep -o '\"ending\":\"[a-z]*' new.json").out,
            "\"ending\":\"completed\n\"ending\":\"interrupted\n");
  expect_no_temporary_file();
}

TEST_F(Jobs, AKilledWorkerLeavesNoFile) {
  const command_result result = disturb("kill -KILL $workers");
  EXPECT_EQ(result.status, 3);
  EXPECT_EQ(result.out, "2\n");
  EXPECT_THAT(result.err, HasSubstr("the run of endless.i2c was killed by signal 9"));
  EXPECT_FALSE(box.has("new.json"));
  expect_no_temporary_file();
}

TEST_F(Jobs, WorkersDieWithTheProgram) {
  EXPECT_EQ(disturb("kill -KILL $parent").out, "2\n");
  EXPECT_FALSE(box.has("new.json"));
}

// Together, these are more than is kept for a slow run that comes before them.
TEST_F(Jobs, LongReportsWaitTheirTurn) {
  box.run("yes 'expect u1 SW1.CS1 > 1A' | head -4000 | cat lit.i2c - > many.i2c");
  EXPECT_THAT(everything("is31sim run slow.i2c $(yes many.i2c | head -12) --json - --junit "
                         "out/r.xml $jobs 2> /dev/null | grep -o '\"line\":[0-9]*,\"passed\":false'"
                         " | wc -l; grep -c '<failure' out/r.xml; rm out/r.xml",
                         "--jobs 4"),
              StartsWith("48000\n48000\n"));
}

class JobsOfAClient : public Jobs {
 protected:
  // It sends one transaction of three bytes, between `before` and `after`.
  void write_client(const std::string& before, const std::string& after) const {
    box.write("client.sh",
              before + "\ni2ctransfer -y 1 w2@0x50 0xfe 0xc5 2> /dev/null\n" + after + "\n");
  }
  const std::string command =
      "PATH=$PATH:/usr/sbin is31sim exec --chip 3733@0x50 --sweep --corner all $jobs -- sh "
      "client.sh";
};

TEST_F(JobsOfAClient, ItsOutputKeepsItsOrder) {
  SKIP_WITHOUT(i2c_tools);
  write_client("echo out; echo err >&2", "echo $?; echo more >&2");
  EXPECT_THAT(expect_same(command), StartsWith("out\n0\nout\n1\nout\n1\nout\n1\nout\n0\n"));
  EXPECT_THAT(expect_same(command + " 2>&1"), HasSubstr("out\nerr\n1\nmore\nout\nerr\n1\nmore\n"));
}

TEST_F(JobsOfAClient, ItsInputIsReadInOrder) {
  SKIP_WITHOUT(i2c_tools);
  write_client("read -r line", "echo $line $?");
  box.run("seq 7 > input");
  EXPECT_THAT(expect_same(command + " < input"), StartsWith("1 0\n2 1\n3 1\n4 1\n5 0\n"));
}

// The runs of a worker have another parent than those of the program itself.
TEST_F(JobsOfAClient, ItRunsAloneUnlessAsked) {
  SKIP_WITHOUT(i2c_tools);
  write_client("echo $PPID >> out/parents", "");
  const std::string count_parents = command + " > /dev/null; sort -u out/parents | wc -l";
  EXPECT_THAT(everything(count_parents, ""), StartsWith("1\n"));
  EXPECT_THAT(everything(count_parents, "--jobs 3"), Not(StartsWith("1\n")));
}

TEST_F(Jobs, ANumberOutOfRangeIsRefused) {
  for (const char* jobs : {"0", "513", "many"}) {
    expect_refusal(std::string("is31sim run lit.i2c --jobs ") + jobs, "--jobs");
  }
}

}  // namespace
}  // namespace is31sim::tests
