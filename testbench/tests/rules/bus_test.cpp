#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

using namespace std::chrono_literals;

TEST(NoAck, Fires) {
  expect_fires("no-ack",
               {{"a write to an empty address", one_3733 + start() + send({0x00, 0x01}, 0x28)},
                {"a longer read", one_3733 + start() + "r2@0x28\n"},
                {"a pointer and a read that is no ping", one_3733 + start() + "w1@0x53 0x11 r1\n"},
                {"IICRST high", one_3733 + "pin u1 IICRST 1\n" + page(0)},
                {"deaf after a reset", chip("3733@0x50 reset_time=1ms") + reset() + page(0)},
                {"after an absence has ended", one_3733 + "fault u1 absent 1ms\n" + wait("2ms") +
                                                   "pin u1 IICRST 1\n" + page(0)}});
}

TEST(NoAck, StaysQuiet) {
  expect_quiet("no-ack",
               {{"probes", one_3733 + "w0@0x4f\nr1@0x51\nw1@0x53 0x00 r1\n" + start()},
                {"probes alone, again and again", one_3733 + "repeat 5\nw0@0x51\nend\n", plain,
                 "chip-unused"},
                {"a ping elsewhere after the set-up", one_3733 + start() + "w1@0x53 0x00 r1\n"},
                {"expected", one_3733 + start() + send({0, 1}, 0x28) + "expect nack\n"},
                {"another device", one_3733 + "device 0x57\n" + start() + send({0, 1}, 0x57)},
                {"a lost address", one_3733 + start() + "fault bus nack 1\n" + send({0x01, 0x10})},
                {"an absent chip", one_3733 + "fault u1 absent 1s\n" + start()},
                {"a stuck bus", one_3733 + start() + "fault bus stuck 1ms\n" + send({0x01, 0x10})},
                {"a 3235A's read", one_3235a + "w1@0x3c 0x05 r1\n", plain, "read-of-write-only"}});
}

TEST(NoAck, NamesTheLikelyMistake) {
  EXPECT_THAT(words_of("no-ack", one_3733 + page(0, 0x20)), HasSubstr("8-bit address 0xa0"));
  EXPECT_THAT(words_of("no-ack", one_3733 + page(0, 0x28)), HasSubstr("pass 0xa0"));
  EXPECT_THAT(words_of("no-ack", one_3235a + page(0, 0x78)), HasSubstr("7-bit address 0x3c"));
  EXPECT_THAT(words_of("no-ack", one_3733 + page(0, 0x53)), HasSubstr("ADDR2=GND ADDR1=VCC"));
  EXPECT_THAT(words_of("no-ack", chip("3737@0x5f") + page(0, 0x53)), HasSubstr("Use 0x5f"));
  EXPECT_THAT(words_of("no-ack", two_3733s + page(0) + page(0, 0x51)), HasSubstr("Use 0x53"));
  EXPECT_THAT(words_of("no-ack", one_3733 + page(0, 0x68)), HasSubstr("has u1 at 0x50"));
  EXPECT_THAT(words_of("no-ack", one_3733 + "pin u1 IICRST 1\n" + page(0)),
              HasSubstr("IICRST low"));
}

TEST(NoAck, IsCountedForEachAddress) {
  const run_result result = play(one_3733 + page(0, 0x28) + send({0, 0}, 0x29) + page(0));
  ASSERT_EQ(result.findings.size(), 2U);
  EXPECT_EQ(result.findings[0].finding.address, 0x28);
  EXPECT_EQ(result.findings[0].finding.count, 2);
  EXPECT_EQ(result.findings[0].where.at(0).line, 2);
  EXPECT_EQ(result.findings[1].finding.address, 0x29);
  EXPECT_EQ(result.findings[1].finding.count, 1);
}

TEST(ChipUnused, Fires) {
  expect_fires("chip-unused",
               {{"the second chip", two_3733s + start()},
                {"cut short after 100 ms", two_3733s + start() + wait("100ms"), plain.cut_short()},
                {"a short capture that tries another address", one_3733 + "w0@0x51\nw0@0x51\n",
                 plain.late_capture()}});
  EXPECT_THAT(words_of("chip-unused", one_3733 + "w0@0x28\nw0@0x28\n"), HasSubstr("pass 0xa0"));
}

TEST(ChipUnused, StaysQuiet) {
  expect_quiet("chip-unused",
               {{"both are set up", two_3733s + start() + start(0x01, 0x80, 0x53)},
                {"probed", two_3733s + start() + "w0@0x53\n"},
                {"cut short before its turn", two_3733s + start(), plain.cut_short()}});
}

TEST(BusTooFast, Fires) {
  expect_fires("bus-too-fast", {{"a matrix", one_3733 + "bus 1001kHz\n" + start()},
                                {"far too fast", one_3733 + "bus 3400kHz\n" + start()},
                                {"a 3235A", one_3235a + "bus 401kHz\n" + send({0, 1}, 0x3c)}});
}

TEST(BusTooFast, StaysQuiet) {
  expect_quiet("bus-too-fast", {{"a matrix at its limit", one_3733 + "bus 1MHz\n" + start()},
                                {"a 3235A at its limit", one_3235a + send({0, 1}, 0x3c)},
                                {"only a probe", one_3235a + "bus 1MHz\nw0@0x3c\n"},
                                {"only the addressed part counts",
                                 one_3733 + one_3235a + send({0, 1}, 0x3c) + "bus 1MHz\n" +
                                     start() + "bus 400kHz\n" + send({0, 1}, 0x3c)}});
}

struct limit_case {
  std::string symbol;
  picoseconds fast, fast_plus;
  std::function<void(bus_spec&, picoseconds)> set;
  picoseconds beyond = -1ns;
};

// The other half of the clock is set with each, so that the clock keeps to its own limit.
const std::vector<limit_case> limit_cases{
    {"tLOW", 1300ns, 500ns,
     [](bus_spec& bus, picoseconds time) {
       bus.timing.low = time;
       bus.timing.high = time + 10ns;
       bus.timing.bus_free = 2us;
     }},
    {"tHIGH", 700ns, 260ns,
     [](bus_spec& bus, picoseconds time) {
       bus.timing.high = time;
       bus.timing.low = 3 * time;
       bus.timing.start_hold = bus.timing.stop_setup = 1us;
     }},
    {"tBUF", 1300ns, 500ns, [](bus_spec& bus, picoseconds time) { bus.timing.bus_free = time; }},
    {"tHD;STA", 600ns, 260ns,
     [](bus_spec& bus, picoseconds time) { bus.timing.start_hold = time; }},
    {"tSU;STA", 600ns, 260ns,
     [](bus_spec& bus, picoseconds time) { bus.timing.start_setup = time; }},
    {"tSU;STO", 600ns, 260ns,
     [](bus_spec& bus, picoseconds time) { bus.timing.stop_setup = time; }},
    {"tSU;DAT", 100ns, 50ns, [](bus_spec& bus, picoseconds time) { bus.timing.data_setup = time; }},
    {"tR", 300ns, 120ns, [](bus_spec& bus, picoseconds time) { bus.rise_time = time; }, 1ns},
    {"tF", 300ns, 120ns, [](bus_spec& bus, picoseconds time) { bus.fall_time = time; }, 1ns},
};

void expect_limit(const limit_case& limit, picoseconds allowed, const std::string& traffic,
                  double clock_hz) {
  const auto at = [&](picoseconds time) {
    return plain.with([=](board_spec& board) {
      board.bus.clock_hz = clock_hz;
      limit.set(board.bus, time);
    });
  };
  expect_quiet("bus-timing", {{limit.symbol + " just inside", traffic, at(allowed)}});
  const run_options outside = at(allowed + limit.beyond);
  for (const run_options& options : {outside, outside.on_pins()}) {
    const run_result result = play(traffic, options);
    ASSERT_EQ(result.findings.size(), 1U) << limit.symbol << "\n" << list_findings(result);
    EXPECT_EQ(result.findings[0].finding.broken->name, "bus-timing");
    EXPECT_THAT(result.findings[0].finding.what, ::testing::StartsWith(limit.symbol + ","));
  }
}

TEST(BusTiming, HoldsA3235AToEachLimitOfFastMode) {
  for (const limit_case& limit : limit_cases) {
    expect_limit(limit, limit.fast,
                 one_3235a + send({0x00, 0x01}, 0x3c) + "w2@0x3c 0x4b 0x01 w2 0x4a 0x00\n", 400e3);
  }
}

TEST(BusTiming, HoldsAMatrixToEachLimitOfFastModePlus) {
  for (const limit_case& limit : limit_cases) {
    expect_limit(limit, limit.fast_plus, one_3733 + page(0) + "w1@0x50 0xf1 r1\n", 1e6);
  }
}

run_options with_low_and_rise(picoseconds low, picoseconds rise) {
  return plain.with([=](board_spec& board) {
    board.bus.timing.low = low;
    board.bus.timing.high = 2500ns - low;
    board.bus.timing.bus_free = 2us;
    board.bus.rise_time = rise;
  });
}

TEST(BusTiming, NeedsOneModeMetWhole) {
  const std::string traffic = one_3733 + page(0);
  expect_quiet("bus-timing", {{"fast mode", traffic, with_low_and_rise(1300ns, 300ns)},
                              {"fast mode plus", traffic, with_low_and_rise(1200ns, 120ns)}});
  expect_fires("bus-timing", {{"half of each", traffic, with_low_and_rise(1200ns, 200ns)}});
  EXPECT_THAT(words_of("bus-timing", traffic, with_low_and_rise(1200ns, 200ns)),
              HasSubstr("is 1.2 µs; fast mode needs at least 1.3 µs"));
  EXPECT_THAT(words_of("bus-timing", traffic, with_low_and_rise(1300ns, 400ns)),
              HasSubstr("is 400 ns; fast mode needs at most 300 ns"));
}

TEST(BusTiming, TakesTheRiseTimeFromThePullUp) {
  const auto with_pull_up = [](double ohms) {
    return plain.with([=](board_spec& board) {
      board.bus.pull_up_ohms = ohms;
      board.bus.capacitance_farads = 100e-12;
    });
  };
  expect_quiet("bus-timing", {{"296.6 ns", one_3733 + page(0), with_pull_up(3500)}});
  expect_fires("bus-timing", {{"305.0 ns", one_3733 + page(0), with_pull_up(3600)}});
}

TEST(BusTiming, GivesAFindingForEachLimit) {
  const run_result result = play(one_3733 + page(0), plain.with([](board_spec& board) {
    board.bus.rise_time = 400ns;
    board.bus.fall_time = 400ns;
  }));
  ASSERT_EQ(result.findings.size(), 2U);
  EXPECT_EQ(result.findings[0].finding.count, 2);
}

}  // namespace
}  // namespace is31sim::rule_tests
