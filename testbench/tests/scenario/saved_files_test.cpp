// Whole files, through the program.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::scenario {
namespace {

using ::testing::HasSubstr;

class SavedFiles : public ::testing::Test {
 protected:
  void SetUp() override {
    folder_.write("board.toml",
                  "[[chip]]\nname = \"côté gauche\"\npart = \"IS31FL3235A\"\naddress = \"3Ch\"\n"
                  "rext = \"3k3\"\nambient = \"30 °C\"\n");
    folder_.write("run.i2c",
                  "board board.toml\nw2@3Ch 0 0b1\nw2@0x3c 0x05 C5h\nw2@0x3c 0x2a 1\n"
                  "w2@0x3c 0x25 0\nwait 5000 µs\nexpect côté gauche OUT1 17,73 mA +-0,1%\n");
  }

  tests::sandbox folder_;
};

TEST_F(SavedFiles, EveryWayOfSavingGivesTheSameRun) {
  const tests::command_result clean = folder_.run("is31sim run run.i2c --record -");
  ASSERT_EQ(clean.status, 0) << clean;
  for (const std::string save : {
           "sed 's/$/\\r/'",
           "tr '\\n' '\\r'",
           "{ printf '\\xef\\xbb\\xbf'; cat; }",
           "iconv -f UTF-8 -t UTF-16",
           "iconv -f UTF-8 -t UTF-16BE",
           "iconv -f UTF-8 -t WINDOWS-1252",
           "head -c -1",
           "sed 's/^/\\t/; s/$/  \\n/; /gauche/!s/ /\\t/g'",
           "LC_ALL=C sed '/board\\|gauche/!s/[a-z]/\\U&/g'",
       }) {
    const tests::command_result saved =
        folder_.run("mkdir -p saved; for file in run.i2c board.toml; do " + save +
                    " <$file >saved/$file; done; is31sim run saved/run.i2c --record -");
    EXPECT_EQ(saved.status, 0) << save << saved;
    EXPECT_EQ(saved.out, clean.out) << save;
  }
}

TEST_F(SavedFiles, ALateStartTakesTheChipAsSetUpAndIsRecorded) {
  folder_.write("late.i2c",
                "chip 3733@0x50\nlate-start\nw2@0x50 0xfe 0xc5\nw2@0x50 0xfd 1\nw2@0x50 0 181\n");
  const std::string run = "is31sim run - --expect 'u1 SW1.CS1 2.32mA'";
  EXPECT_EQ(folder_.run("is31sim run late.i2c --record - | " + run).status, 0);
  EXPECT_EQ(folder_.run("grep -v late late.i2c | " + run).status, 1);
}

TEST_F(SavedFiles, ABadLastLineOfALongPipeStopsAllOutput) {
  folder_.write("out.i2c", "earlier");
  const tests::command_result result = folder_.run(
      "{ cat run.i2c; yes 'w65535@0x3c 0=' | head -100000; echo 'wait 10'; } |"
      "is31sim run - --record out.i2c");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("<stdin>:100008: '10' needs a unit"));
  EXPECT_EQ(folder_.read("out.i2c"), "earlier");
}

TEST_F(SavedFiles, ARecordingNeverReplacesWhatTheScenarioRead) {
  const std::string before = folder_.read("run.i2c") + folder_.read("board.toml");
  EXPECT_EQ(folder_.run("is31sim run run.i2c --record board.toml").status, 2);
  EXPECT_EQ(folder_.run("is31sim run - --record run.i2c <run.i2c").status, 2);
  EXPECT_EQ(folder_.read("run.i2c") + folder_.read("board.toml"), before);
}

}  // namespace
}  // namespace is31sim::scenario
