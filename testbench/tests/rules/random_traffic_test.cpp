// Seeded traffic that is no driver's, for what must hold whatever is sent.
#include <fmt/format.h>

#include <random>
#include <set>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

class traffic_maker {
 public:
  explicit traffic_maker(unsigned seed) : random_(seed) {}

  std::string scenario(int chips) {
    std::string text =
        chip(fmt::format("{}@0x50 vf=2V ambient=105", any_of({"3733b", "3737", "3738"})));
    text += chips > 1 ? chip("3733b@0x5f") : "";
    for (int step = 0; step < 25; ++step) {
      text += any_step(chips > 1 ? any_of({0x50, 0x5f}) : 0x50);
    }
    return text;
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }

  template <typename Value>
  Value any_of(std::initializer_list<Value> values) {
    return values.begin()[below(static_cast<int>(values.size()))];
  }

  std::string any_step(int address) {
    const int configuration = any_of({0x00, 0x01, 0x01, 0x03, 0x03, 0x05, 0x13, 0x41, 0x81});
    const int first = below(200);
    const int count = 1 + below(100);
    const int value = below(256);
    switch (below(9)) {
      case 0:
        return start(configuration, value, address);
      case 1:
        return configure(configuration, address);
      case 2:
        return fill(any_of({0, 1, 1, 1}), first, count, value, address);
      case 3:
        return page(1, address) +
               fmt::format("w{}@{:#x} {} {}p\n", count + 1, address, first, value);
      case 4:
        return fill(2, first, count, value % 4, address);
      case 5:
        return set(3, {2 + first % 12, value % 8}, address) +
               (count % 2 == 0 ? send({0x0e, 0}, address) : "");
      case 6:
        return fetch(any_of({0, 3}), first % 32, 1 + count % 3, address);
      default:
        return wait(any_of({"2ms", "3ms", "150ms", "2s"}));
    }
  }

  std::mt19937 random_;
};

const run_options with_budget = plain.with([](board_spec& board) { board.budget_ma = 60; });

std::vector<std::string> outline(const run_result& result) {
  std::vector<std::string> lines;
  for (const finding_result& each : result.findings) {
    const rules::finding& found = each.finding;
    lines.push_back(fmt::format(
        "{} on {} at {} ps, line {}, {} times: {}", found.broken->name, found.chip.value_or(-1),
        found.time.count(), each.where.empty() ? 0 : each.where[0].line, found.count, found.what));
  }
  return lines;
}

TEST(RandomTraffic, GivesTheSameFindingsAndFiguresInBurstsAsByteByByte) {
  std::set<std::string_view> rules_broken;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const std::string scenario = traffic_maker(seed).scenario(2);
    SCOPED_TRACE(scenario);
    const run_result bursts = play(scenario, with_budget);
    const run_result bytes = play(scenario, with_budget.on_pins());
    ASSERT_EQ(outline(bursts), outline(bytes));
    ASSERT_NEAR(bursts.supply.max_ma, bytes.supply.max_ma, 1e-6);
    ASSERT_EQ(bursts.traffic.updates, bytes.traffic.updates);
    ASSERT_EQ(bursts.traffic.longest_update, bytes.traffic.longest_update);
    ASSERT_EQ(bursts.traffic.torn_frames, bytes.traffic.torn_frames);
    for (const finding_result& each : bursts.findings) {
      rules_broken.insert(each.finding.broken->name);
    }
  }
  EXPECT_GE(rules_broken.size(), 20U);
}

TEST(RandomTraffic, GivesABoardOfOneChipThatChipsFigures) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const std::string scenario = traffic_maker(seed).scenario(1);
    SCOPED_TRACE(scenario);
    const run_result result = play(scenario, with_budget);
    const supply_current& own = result.chips[0].supply;
    ASSERT_NEAR(result.supply.max_ma, own.max_ma, 1e-9);
    ASSERT_NEAR(result.supply.peak_ma, own.peak_ma, 1e-9);
    ASSERT_EQ(finding_of(result, "over-budget") != nullptr, own.max_ma > 60);
  }
}

}  // namespace
}  // namespace is31sim::rule_tests
