#include <gtest/gtest-spi.h>

#include <cstdlib>
#include <stdexcept>

#include "testbench/session/call_stack.h"
#include "testbench/tests/api/traffic.h"
#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

TEST_F(Board, MatchersFollowTheLed) {
  EXPECT_THAT(chip.led(1, 1), AllOf(IsOff(), Not(IsOn()), Not(IsBreathing())));
  EXPECT_THAT(bench, Not(UpdatesWithin(1s)));
  light(bench, 181);
  EXPECT_THAT(chip.led(1, 1), AllOf(IsOn(), Not(IsOff()), DrawsMilliamps(2.32)));
  EXPECT_THAT(chip.led(1, 1), AllOf(Not(DrawsMilliamps(2.36)), DrawsMilliamps(2.36, 2)));
  EXPECT_THAT(chip, AllOf(StaysBelowMilliamps(4.33), Not(StaysBelowMilliamps(4.31))));
  // 28 bytes of nine clocks and nine transactions of three, at 400 kHz: 697.5 us.
  EXPECT_THAT(bench, AllOf(UpdatesWithin(698us), Not(UpdatesWithin(697us)), BreaksNoRule()));
  EXPECT_EQ(bench.timing().bytes, 28);
}

TEST_F(Board, AFailedMatchSaysWhyTheLedIsDark) {
  light(bench, 255);
  chip.set_sdb(false);
  EXPECT_EQ(chip.state(), power_state::hardware_shutdown);
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(chip.led(1, 1), IsOn()), "SDB");
}

TEST_F(Board, WaitsForABreath) {
  breathe_once(bench);
  const picoseconds began = bench.now();
  EXPECT_THAT(chip.led(1, 1), IsBreathing());
  EXPECT_FALSE(bench.run_until([&] { return !chip.intb(); }, 400ms));
  EXPECT_TRUE(bench.run_until([&] { return !chip.intb(); }, 1s));
  EXPECT_NEAR((bench.now() - began) / 1us, 420'000, 100);
  EXPECT_THAT(chip.led(1, 1), Not(IsBreathing()));
  EXPECT_THAT(bench.read(0x50, 1, {0xf1}), testing::Optional(testing::ElementsAre(0x04)));
}

TEST_F(Board, AFindingNamesTheTestsLine) {
  const int line = __LINE__ + 1;
  bench.write(0x50, {0xfd, 0x01});
  EXPECT_THAT(bench,
              AllOf(Not(BreaksNoRule()), HasFinding("page-locked"), Not(HasFinding("no-ack"))));
  const finding found = bench.findings().at(0);
  EXPECT_THAT(found.file, testing::EndsWith("board_test.cpp"));
  EXPECT_EQ(found.line, line);
  EXPECT_EQ(found.chip, "u1");

  bench.allow("page-locked");
  EXPECT_THAT(bench, BreaksNoRule());
  EXPECT_THROW(testing::Value(bench, HasFinding("page-lock")), std::invalid_argument);
}

TEST_F(Board, FlipsABit) {
  bench.flip_bit(3, 0);
  EXPECT_TRUE(bench.write(0x50, {0xfe, 0xc4}));
  EXPECT_THAT(bench.read(0x50, 1, {0xfe}), testing::Optional(testing::ElementsAre(0xc5)));
  EXPECT_ANY_THROW(bench.flip_bit(1, 8));
}

TEST_F(Board, InjectsFaults) {
  bench.lose_byte(2);
  EXPECT_FALSE(light(bench, 255));
  bench.stick_bus(1ms);
  EXPECT_EQ(bench.i2c().write(0x50, 0xfe, nullptr, 0), is31::status::bus_error);
  bench.run_for(1ms);
  chip.go_absent(1ms);
  EXPECT_EQ(bench.i2c().write(0x50, 0xfe, nullptr, 0), is31::status::nack);
  bench.run_for(1ms);
  EXPECT_TRUE(light(bench, 255));
  EXPECT_EQ(chip.peek(1, 0x00), 255);

  chip.led(1, 1).set_fault(led_fault::open);
  EXPECT_THAT(chip.led(1, 1), DrawsMilliamps(0));
  bench.at(bench.now() + 1ms, [&] { chip.power_cycle(); });
  bench.run_for(2ms);
  EXPECT_EQ(chip.peek(1, 0x00), 0);
}

TEST_F(Board, TheBusDropsWhatItsBufferCannotHold) {
  const std::vector<std::uint8_t> levels(32, 0x01);
  bench.set_buffer_size(32);
  page(bench, 1);
  bench.i2c().write(0x50, 0x00, levels.data(), 31);
  EXPECT_THAT(bench, Not(HasFinding("buffer-overflow")));
  bench.i2c().write(0x50, 0x00, levels.data(), 32);
  EXPECT_THAT(bench, HasFinding("buffer-overflow"));
  EXPECT_EQ(chip.peek(1, 31), 0);
}

TEST_F(Board, TakesCornersTimingAndABudget) {
  bench.set_corner(current_corner::maximum);
  bench.set_corner(timing_corner::slow);
  bench.set_bus_timing("low=400ns,high=2.1us");
  bench.set_overhead(1ms);
  bench.set_budget_ma(5);
  bench.add_device(0x57);
  light(bench, 255);
  EXPECT_GT(bench.now(), 9ms);
  EXPECT_TRUE(bench.write(0x57, {0x00}));
  EXPECT_THAT(chip.led(1, 1), DrawsMilliamps(3.268 * 46 / 42));
  EXPECT_THAT(bench, AllOf(HasFinding("bus-timing"), HasFinding("over-budget")));
  EXPECT_THAT(bench.summary(), AllOf(HasSubstr("slow"), HasSubstr("FAILED")));
}

TEST_F(Board, RefusesMisuse) {
  EXPECT_THAT([] { board(); }, ThrowsMessage<std::logic_error>(HasSubstr("still alive")));
  EXPECT_THAT([&] { bench.add(part::is31fl3737, 0x51); },
              ThrowsMessage<std::runtime_error>(HasSubstr("0x55")));
  EXPECT_THAT([&] { chip.led(13, 1); }, ThrowsMessage<std::out_of_range>(HasSubstr("led(12, 16)")));
  EXPECT_THROW(chip.out(1), std::out_of_range);
  EXPECT_THROW(bench.chip("u2"), std::out_of_range);
  EXPECT_THROW(bench.write(0xa0, {}), std::runtime_error);
  EXPECT_THROW(bench.set_clock(0), std::runtime_error);
  EXPECT_THROW(bench.run_for(-1ms), std::runtime_error);
  EXPECT_THROW(bench.level(i2c_line::scl), std::logic_error);
  EXPECT_THAT([&] { bench.add("3733@0x51"); },
              ThrowsMessage<std::logic_error>(HasSubstr("too late")));
}

TEST(Boards, ComeInTurnAndFromFiles) {
  for (int turn = 0; turn < 3; ++turn) {
    board bench{IS31SIM_SOURCE_DIR "/testbench/tests/cli/data/board.toml"};
    const chip_handle& direct = bench.add("3235a@0x3c");
    EXPECT_EQ(bench.now(), 0s);
    light(bench, 255);
    EXPECT_THAT(bench.chip("left").led(1, 1), DrawsMilliamps(1.634));
    EXPECT_EQ(direct.out(28).name(), "u2.OUT28");
  }
}

// The next test runs this one in a process of its own, and there it fails.
TEST(Boards, FailOnRequest) {
  for (int turn = 0; turn < 2; ++turn) {
    board bench;
    bench.add("3733@0x50");
    bench.write(0x50, {0xfd, 0x01});
    EXPECT_EQ(std::getenv("FAIL_ON_REQUEST"), nullptr);
  }
}

TEST(Boards, AFailurePrintsFindingsAndACommandThatWorks) {
  const sandbox box;
  const command_result failed = box.run("FAIL_ON_REQUEST=1 " + shell_word(session::own_path()) +
                                        " --gtest_filter=Boards.FailOnRequest | tee log");
  EXPECT_THAT(failed.out, HasSubstr("error: page-locked"));
  box.run("grep -m1 IS31SIM_OPTIONS log > rerun; mkdir elsewhere; cd elsewhere; sh ../rerun");
  EXPECT_THAT(box.read("Boards.FailOnRequest.vcd"), HasSubstr("page-locked"));
  EXPECT_TRUE(box.has("Boards.FailOnRequest-2.gtkw"));
}

}  // namespace
}  // namespace is31sim::tests
