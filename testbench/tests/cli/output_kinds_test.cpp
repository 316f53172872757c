#include "testbench/tests/cli/cli_fixture.h"

namespace is31sim::tests {
namespace {

TEST_F(Cli, NeverReplacesAFileOfAnotherKind) {
  box.write("main.c", "int x;\n");
  box.write("real.vcd", "$date today $end\n$timescale 1ns $end\n");
  box.run(
      "cp lit.i2c plain; cp board.toml keys; iconv -t UTF-16 lit.i2c > wide; ln -s main.c link; "
      "head -c 999 /bin/sh > program");
  for (const char* option : {"--junit", "--json", "--html", "--vcd", "--bus-vcd", "--record",
                             "--update-golden --golden"}) {
    for (const char* name : {"lit.i2c", "board.toml", "main.c", "real.vcd", "plain", "keys", "wide",
                             "link", "program"}) {
      expect_refusal(std::string("is31sim run ") + option + " " + name + " locked.i2c",
                     "would be lost");
    }
  }
}

TEST_F(Cli, ReplacesItsOwnEarlierOutputsUnderAnyName) {
  const std::string words =
      "lit.i2c --vcd w.vcd --bus-vcd b.csv --record r.i2c --json r.js --junit r.xml --html r.html "
      "--golden r.golden --update-golden";
  run(words);
  box.write("r.golden", "# checked by hand\n" + box.read("r.golden"));
  EXPECT_EQ(run(words).status, 0);
  expect_refusal("is31sim run --junit r.i2c lit.i2c", "r.i2c is a scenario");
  expect_refusal("is31sim run --json r.golden lit.i2c", "r.golden is a golden");
}

}  // namespace
}  // namespace is31sim::tests
