// Faults from public reports, each beside the same driver put right.
#include <gmock/gmock.h>

#include <filesystem>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

struct fault_case {
  std::string name;
  std::string rule;
  std::string words;
};

TEST(Faults, AreNamedAndTheirTwinsGiveNothing) {
  const std::string folder = IS31SIM_SOURCE_DIR "/testbench/tests/rules/faults/";
  const std::vector<fault_case> cases{
      {"chunks-overwrite", "bursts-overlap", "24 bytes longer"},
      {"empty-filled", "fill-over-empty", "SW10.CS1, SW10.CS2, SW10.CS3 and 33 more"},
      {"impossible-parts", "electrical-limit", "46 mA into SDA"},
      {"one-short", "frame-short", "10 pictures cover every LED but stop short of SW12.CS16"},
      {"page-always-0", "never-configured", "lands on page 0"},
      {"redundant-block", "redundant-writes", "on/off bits (00h to 17h on page 0)"},
      {"setup-lost", "setup-lost", "power cycle"},
      {"sister-map", "unmapped-write",
       "IS31FL3236A, which has PWM at 01h-24h and control at 26h-49h"},
      {"sleep-not-shutdown", "dark-but-running", "2 mA all that time, where shutdown takes 2 µA"},
      {"soon-after-reset", "write-after-reset", "after its reset"},
      {"stale-frame", "stale-picture", "an old picture"},
      {"trigger-not-zero", "trigger-not-zero", "FFh is written to 4Fh"},
      {"update-stale", "update-missing", "It never shows"},
      {"wrong-device", "wrong-device", "u1's address, 0x53"},
      {"wrong-device", "chip-unused", "the device at 0x50"}};
  for (const fault_case& each : cases) {
    for (const run_options& options : {plain, plain.on_pins()}) {
      SCOPED_TRACE(each.name);
      EXPECT_THAT(words_of(each.rule, contents_of(folder + each.name + ".i2c"), options),
                  ::testing::HasSubstr(each.words));
    }
  }
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().string().find("-ok.") != std::string::npos) {
      EXPECT_EQ(list_findings(play(contents_of(entry.path()))), "") << entry.path();
    }
  }
}

}  // namespace
}  // namespace is31sim::rule_tests
