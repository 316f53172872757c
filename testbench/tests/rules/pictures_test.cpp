// Rules about how pictures are sent.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

const std::string ready_to_draw = one_3733 + start() + page(1);

std::string times(int count, const std::string& steps) {
  return fmt::format("repeat {}\n{}end\n", count, steps);
}

// `burst` has a place for each value.
std::string series(const std::string& burst, int step, int last) {
  std::string lines;
  for (int value = 0; value <= last; value += step) {
    lines += fmt::format(fmt::runtime(burst), value);
  }
  return lines;
}

TEST(BurstsOverlap, Fires) {
  expect_fires(
      "bursts-overlap",
      {{"16-bit addresses", ready_to_draw + series("w18@0x50 0 {} 0x40=\n", 16, 176)},
       {"with page selects", ready_to_draw + series(page(1) + "w34@0x50 0 {} 1+\n", 32, 160)},
       {"rows of 12", ready_to_draw + series("w14@0x50 0 {} 9=\n", 16, 176)}});
}

TEST(BurstsOverlap, StaysQuiet) {
  expect_quiet(
      "bursts-overlap",
      {{"a few LEDs", ready_to_draw + series("w4@0x50 0 {} 7 9\n", 2, 100)},
       {"a row fades", ready_to_draw + series("w17@0x50 0 {}=\n", 16, 176)},
       {"a ramp scrolls", ready_to_draw + series("w17@0x50 0 {}+\n", 16, 160)},
       {"one LED of a row fades", ready_to_draw + series("w17@0x50 0 {} 9=\n", 16, 240)},
       {"with pauses", ready_to_draw + series("w18@0x50 0 {} 9=\nwait 5ms\n", 16, 176)},
       {"a bar grows", ready_to_draw + "w9@0x50 0 9=\nw17@0x50 0 9=\nw25@0x50 0 9=\n"},
       {"a dot moves", ready_to_draw + send({0, 9}) + send({0, 0, 9}) + send({0, 0, 0, 9})}});
}

TEST(FrameShort, Fires) {
  expect_fires(
      "frame-short",
      {{"two short", ready_to_draw + times(3, "w191@0x50 0 9=\n")},
       {"after a whole clear", ready_to_draw + fill(1, 0, 192, 0) + times(3, "w192@0x50 0 9=\n")},
       {"in chunks", ready_to_draw + times(3, "w97@0x50 0 9=\nw96@0x50 96 9=\n")},
       {"the last that is fitted", one_3733 + "leds u1 SW10-12.* empty\n" + start() + page(1) +
                                       times(3, "w144@0x50 0 9=\n")}});
}

TEST(FrameShort, StaysQuiet) {
  const std::string one_short = times(9, "w192@0x50 0 9=\n");
  expect_quiet(
      "frame-short",
      {{"three short", ready_to_draw + times(9, "w190@0x50 0 9=\n")},
       {"twice", ready_to_draw + times(2, "w192@0x50 0 9=\n")},
       {"written apart", ready_to_draw + times(9, "w192@0x50 0 9=\nw2@0x50 191 9\n")},
       {"switched off", ready_to_draw + set(0, {0x17, 0x7f}) + page(1) + one_short},
       {"not fitted", one_3733 + "leds u1 SW12.CS16 empty\n" + start() + page(1) + one_short},
       {"cells with no LED", one_3737 + start() + page(1) + times(9, "w191@0x50 0 9=\n")}});
}

TEST(RedundantWrites, NameABlockThatComesWithEveryPicture) {
  const std::string two = page(1) + "w193@0x50 0 1=\nw193@0x50 0 2=\n";
  const auto each_with = [](const std::string& one, const std::string& other) {
    return ready_to_draw + times(12, one + fill(1, 0, 192, 1) + other + fill(1, 0, 192, 2));
  };
  EXPECT_THAT(words_of("redundant-writes", each_with(set(3, {1, 0x80}), set(3, {1, 0x80}))),
              ::testing::HasSubstr("global current (01h on page 3)"));
  expect_quiet("redundant-writes",
               {{"it changes", each_with(set(3, {1, 0x80}), set(3, {1, 0x81}))},
                {"a refresh now and then", ready_to_draw + times(25, switches_on() + two)}});
}

}  // namespace
}  // namespace is31sim::rule_tests
