#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

using namespace std::chrono_literals;

// All 192 LEDs at 255 draw 627.5 mA. With 3 V across the chip that is 1.89 W, or 71 °C on a 3733B.
const std::string full = fill(1, 0, 192, 0xff);
const std::string dark = fill(1, 0, 192, 0x00);
const std::string hot_chip = chip("3733b@0x50 vf=2V ambient=70");
const std::string hot_ready = hot_chip + start(0x01, 0xff);

// T1 = T3 = 0.21 s, endless, with these codes for T2 and T4.
std::string breathe_all(int hold_code, int off_code, int address = 0x50) {
  return fill(2, 0, 192, 1, address) + set(3, {0x02, hold_code << 1, off_code << 1}, address) +
         configure(0x03, address) + send({0x0e, 0x00}, address);
}

TEST(OverTemperature, Fires) {
  expect_fires("over-temperature",
               {{"at the end", hot_ready + full},
                {"for a second", hot_ready + full + wait("1s") + dark},
                {"125.5 °C", chip("3733b@0x50 vf=2V ambient=54.5") + start(0x01, 0xff) + full},
                {"cut short after 100 ms", hot_ready + full + wait("100ms"), plain.cut_short()},
                {"holding for 1.68 s", hot_ready + breathe_all(4, 4) + wait("3s") + configure(0)},
                {"breathing, and bright at the end of an hour",
                 hot_ready + breathe_all(1, 1) + wait("3600.555s")}});
  EXPECT_EQ(line_of("over-temperature", hot_ready + full + wait("2s") + dark),
            "w193@0x50 0x00 0xff=\n");
  EXPECT_THAT(words_of("over-temperature", hot_ready + full), HasSubstr("141.0 °C"));
}

TEST(OverTemperature, StaysQuiet) {
  const std::string flash = full + wait("900ms") + dark;
  expect_quiet("over-temperature",
               {{"124.5 °C", chip("3733b@0x50 vf=2V ambient=53.5") + start(0x01, 0xff) + full},
                {"flashes", hot_ready + flash + flash},
                {"cut short in a flash", hot_ready + full + wait("90ms"), plain.cut_short()},
                {"breathing, and dark at the end of an hour",
                 hot_ready + breathe_all(1, 1) + wait("3600.975s")},
                {"holding for 0.84 s", hot_ready + breathe_all(3, 3) + wait("1h") + configure(0)},
                {"a late capture", hot_chip + full + wait("2s"), plain.late_capture()}});
}

run_options budget(double milliamps) {
  return plain.with([=](board_spec& board) { board.budget_ma = milliamps; });
}

TEST(OverBudget, Fires) {
  const std::string ready = one_3733 + start(0x01, 0xff);
  const std::string second_half = fill(1, 96, 96, 0xff);
  expect_fires("over-budget",
               {{"629.5 mA", ready + full, budget(629)},
                {"for a moment", ready + full + dark, budget(629)},
                {"inside a burst", ready + second_half + "w193@0x50 0x00 0xff-\n", budget(450)},
                {"two chips together",
                 two_3733s + start(0x01, 0xff) + full + start(0x01, 0xff, 0x53) +
                     fill(1, 0, 192, 0xff, 0x53),
                 budget(1000)},
                {"between changes", ready + breathe_all(1, 1) + wait("0.8s"), budget(500)}});
  EXPECT_EQ(line_of("over-budget", ready + full + dark, budget(500)), "w193@0x50 0x00 0xff=\n");
  EXPECT_THAT(words_of("over-budget", ready + full, budget(629.5)), HasSubstr("at least 0.1 %"));
  EXPECT_THAT(words_of("over-budget", ready + full + dark, budget(500)),
              HasSubstr("reaches 629.5 mA. Its budget is 500 mA"));
}

TEST(OverBudget, StaysQuiet) {
  const std::string ready = one_3733 + start(0x01, 0xff);
  expect_quiet("over-budget", {{"only the peak is above it", ready + full, budget(630)},
                               {"no budget", ready + full},
                               {"a breath stopped on its way up",
                                ready + breathe_all(1, 1) + wait("100ms"), budget(500)},
                               {"a late capture", one_3733 + full, budget(500).late_capture()}});
}

TEST(OverBudget, GivesTheMomentThatABreathPassesIt) {
  const std::string started = one_3733 + start(0x01, 0xff) + breathe_all(1, 1);
  const picoseconds began = play(started).time;
  const run_result result = play(started + wait("1h"), budget(500));
  const finding_result* found = finding_of(result, "over-budget");
  ASSERT_NE(found, nullptr);
  // 500 mA is a level of 203, which the gamma curve reaches in the last fifth of the rise.
  EXPECT_GT(found->finding.time - began, 168ms);
  EXPECT_LT(found->finding.time - began, 210ms);
  EXPECT_EQ(line_of("over-budget", started + wait("1h"), budget(500)), send({0x0e, 0x00}));
}

TEST(OverBudget, CountsEachTimeItIsPassed) {
  const run_result result =
      play(one_3733 + start(0x01, 0xff) + full + full + dark + full, budget(500));
  ASSERT_NE(finding_of(result, "over-budget"), nullptr);
  EXPECT_EQ(finding_of(result, "over-budget")->finding.count, 2);
}

}  // namespace
}  // namespace is31sim::rule_tests
