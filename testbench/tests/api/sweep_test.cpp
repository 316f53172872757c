#include <cstdlib>
#include <stdexcept>

#include "testbench/tests/api/traffic.h"

namespace is31sim::tests {
namespace {

sweep_report sweep_of(const std::function<bool(board&)>& firmware) {
  return sweep_lost_bytes([&](board& bench) {
    bench.add(part::is31fl3733, 0x50);
    return firmware(bench);
  });
}

bool enable_interrupts(board& bench) { return bench.write(0x50, {0xf0, 0x07}); }

TEST(Sweep, ARetryRepairsEveryLoss) {
  const sweep_report report = sweep_of([](board& bench) {
    const bool at_first = light(bench, 255);
    return at_first || light(bench, 255);
  });
  EXPECT_EQ(report.losses.size(), 28U);
  EXPECT_THAT(report, AllOf(RepairsEveryLoss(), NoticesEveryLoss()));
}

TEST(Sweep, IgnoringTheStatusLeavesLossesUnnoticed) {
  const sweep_report report = sweep_of([](board& bench) {
    enable_interrupts(bench);
    return true;
  });
  EXPECT_THAT(report, AllOf(Not(RepairsEveryLoss()), Not(NoticesEveryLoss())));
  ASSERT_EQ(report.losses.size(), 3U);
  EXPECT_EQ(report.losses[0].what, "the address of w2@0x50");
  EXPECT_EQ(report.losses[2].what, "data byte 2 of w2@0x50 0xf0 0x07");
  EXPECT_EQ(report.losses[2].effect, "the interrupt mask of u1 ends as 0, not 7");
  EXPECT_THAT(report.text, AllOf(HasSubstr("bytes 1 to 3: unnoticed and unrepaired"),
                                 HasSubstr("sweep_test.cpp:")));
}

TEST(Sweep, ReportingAnErrorIsNoticingButNotRepairing) {
  EXPECT_THAT(sweep_of(enable_interrupts), AllOf(NoticesEveryLoss(), Not(RepairsEveryLoss())));
}

TEST(Sweep, OutlivesHangsAndCrashes) {
  const sweep_report report = sweep_of([](board& bench) {
    static volatile bool for_ever = true;
    const bool sent = enable_interrupts(bench);
    while (!sent && for_ever && bench.timing().bytes == 1) {
    }
    while (!sent && bench.timing().bytes == 2) {
      bench.run_for(1s);
    }
    return sent || (std::abort(), false);
  });
  ASSERT_EQ(report.losses.size(), 3U);
  EXPECT_THAT(report.losses[0].effect, HasSubstr("hung"));
  EXPECT_THAT(report.losses[1].effect, HasSubstr("still running"));
  EXPECT_THAT(report.losses[2].effect, HasSubstr("Aborted"));
}

TEST(Sweep, GivesUpAtTheSameByteWithJobs) {
  std::vector<std::string> texts;
  texts.reserve(2);
  for (const char* options : {"--jobs 1", "--jobs 4"}) {
    setenv("IS31SIM_OPTIONS", options, 1);
    const sweep_report report = sweep_of([](board& bench) {
      enable_interrupts(bench);
      return light(bench, 255) || (std::abort(), false);
    });
    unsetenv("IS31SIM_OPTIONS");
    EXPECT_EQ(report.losses.size(), 3U + 5U) << options;
    texts.push_back(report.text);
  }
  EXPECT_EQ(texts[1], texts[0]);
}

TEST(Sweep, NeedsACleanRunWithTraffic) {
  EXPECT_THAT([] { sweep_of([](board&) { return true; }); },
              ThrowsMessage<std::runtime_error>(HasSubstr("sends nothing")));
  EXPECT_THAT([] { sweep_of([](board& bench) { return bench.write(0x51, {}); }); },
              ThrowsMessage<std::runtime_error>(HasSubstr("returned false")));
}

}  // namespace
}  // namespace is31sim::tests
