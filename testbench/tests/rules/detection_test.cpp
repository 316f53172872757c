#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

// On a 3733 two frames take 3.264 ms, and 3.570 ms in the slow corner. The first result byte is
// read 0.22 ms or so after the wait.
const std::string read_results = fetch(0, 0x18, 24);
const std::string armed = one_3733 + start(0x01, 0x01);
const std::string detect = configure(0x05);

TEST(DetectNotStarted, Fires) {
  expect_fires("detect-not-started",
               {{"no detection", armed + read_results},
                {"short bits", armed + fetch(0, 0x47, 1)},
                {"no edge", armed + detect + wait("5ms") + detect + wait("5ms") + read_results},
                {"a reset since", armed + detect + wait("5ms") + reset() + read_results},
                {"before the other two", one_3733 + start() + detect + detect + read_results},
                {"a late capture that shows both writes", one_3733 + detect + detect + read_results,
                 plain.late_capture()}});
}

TEST(DetectNotStarted, StaysQuiet) {
  const std::string once = armed + detect + wait("5ms");
  expect_quiet(
      "detect-not-started",
      {{"read twice", once + read_results + read_results},
       {"OSD cleared since", once + configure(0x01) + read_results},
       {"a new edge", once + detect + configure(0x01) + detect + wait("5ms") + read_results},
       {"another bit changed", once + configure(0x07) + read_results},
       {"a probe that lands on the results", armed + switches_on() + "r1@0x50\n"},
       {"a power cycle took it", once + "fault u1 power-cycle\n" + read_results},
       {"a late capture", one_3733 + read_results, plain.late_capture()}});
}

TEST(DetectNotStarted, CountsReadsAndNotBytes) {
  const run_result result = play(armed + read_results + read_results);
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(result.findings[0].finding.count, 2);
}

TEST(DetectReadEarly, Fires) {
  expect_fires("detect-read-early",
               {{"a read that begins too soon", armed + detect + wait("2.9ms") + read_results},
                {"a slow chip", armed + detect + wait("3.1ms") + read_results,
                 plain.in(timing_corner::slow)},
                {"a slow PWM setting",
                 one_3733b + start(0x19, 0x01) + configure(0x1d) + wait("5ms") + read_results},
                {"in shutdown", armed + configure(0x04) + wait("5ms") + read_results},
                {"before the wrong GCC", one_3733 + start() + detect + read_results}});
  EXPECT_THAT(words_of("detect-read-early", armed + detect + read_results),
              HasSubstr("at least 3.57 ms"));
}

TEST(DetectReadEarly, StaysQuiet) {
  expect_quiet("detect-read-early",
               {{"just in time", armed + detect + wait("3.1ms") + read_results},
                {"F1h polled meanwhile", armed + detect + "w1@0x50 0xf1 r1\n"},
                {"a late capture's first configuration", one_3733 + detect + read_results,
                 plain.late_capture()}});
}

TEST(DetectWrongGcc, Fires) {
  const std::string wait_and_read = wait("5ms") + read_results;
  expect_fires("detect-wrong-gcc",
               {{"the display current", one_3733 + start() + detect + wait_and_read},
                {"GCC a byte too late", one_3733 + start(0x05, 0x01) + wait_and_read}});
}

TEST(DetectWrongGcc, StaysQuiet) {
  expect_quiet(
      "detect-wrong-gcc",
      {{"restored before the read",
        armed + detect + send({0x01, 0xff}) + wait("5ms") + read_results},
       {"never read", one_3733 + start() + detect + wait("5ms")},
       {"a late capture that does not show GCC",
        one_3733 + configure(0x01) + detect + wait("5ms") + read_results, plain.late_capture()}});
}

TEST(TightWait, FiresForADetection) {
  const std::string traffic = armed + detect + wait("3.1ms") + read_results;
  expect_fires("tight-wait",
               {{"typical", traffic}, {"fast", traffic, plain.in(timing_corner::fast)}});
}

TEST(TightWait, StaysQuietForADetection) {
  expect_quiet("tight-wait",
               {{"long enough", armed + detect + wait("3.57ms") + read_results},
                {"told by INTB", armed + "fault u1 SW1.CS1 open\n" + send({0xf0, 0x01}) + detect +
                                     "expect u1 INTB 0 within 5ms\n" + read_results}});
}

}  // namespace
}  // namespace is31sim::rule_tests
