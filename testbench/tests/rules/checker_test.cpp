#include <gmock/gmock.h>

#include "testbench/engine/rules/i2c_limits.h"
#include "testbench/engine/simulation/simulation.h"

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

using namespace std::chrono_literals;

board_spec board_with_a_3733() {
  board_spec board;
  chip_spec only;
  only.address = 0x50;
  board.add_chip(only);
  return board;
}

// As a capture shows it: `answer` is the acknowledge of the address.
void replay_write(simulation& simulated, int address, bool answer,
                  const model::measured_timing& timing = {}) {
  model::bus_listener& port = simulated.replay();
  const picoseconds begin = simulated.now();
  port.on_start(begin + 10us);
  port.on_address(begin + 30us, address, false, answer);
  if (answer) {
    port.on_data(begin + 50us, 0xfe, true);
    port.on_data(begin + 70us, 0xc5, true);
  }
  port.on_stop(begin + 80us, timing);
}

TEST(CaptureMismatch, FiresOnlyWhenTheChipAnswersOtherwise) {
  simulation simulated(board_with_a_3733(), {});
  replay_write(simulated, 0x50, true);
  replay_write(simulated, 0x57, false);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "");
  replay_write(simulated, 0x50, false);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "capture-mismatch");
}

TEST(NoAck, FiresInACaptureThatKeepsTryingALikelyWrongAddress) {
  simulation simulated(board_with_a_3733(), {});
  replay_write(simulated, 0x28, false);
  replay_write(simulated, 0x28, false);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "chip-unused");
  replay_write(simulated, 0x28, false);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "chip-unused no-ack");
  replay_write(simulated, 0x50, true);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "");
}

TEST(NoAck, StaysQuietForAnotherDeviceThatWasBusy) {
  simulation simulated(board_with_a_3733(), {});
  replay_write(simulated, 0x50, true);
  model::bus_listener& port = simulated.replay();
  port.on_start(100us);
  port.on_address(120us, 0x57, false, false);
  port.on_data(140us, 0x00, false);
  port.on_stop(150us, {});
  EXPECT_EQ(errors_and_warnings(simulated.result()), "no-ack");
  replay_write(simulated, 0x57, true);
  EXPECT_EQ(errors_and_warnings(simulated.result()), "");
}

TEST(BufferOverflow, IsKeptOnceForEachChipWithACount) {
  simulation simulated(board_with_a_3733(), {});
  replay_write(simulated, 0x50, true);
  EXPECT_TRUE(simulated.findings().empty());
  simulated.report("buffer-overflow", 0x50, "161 bytes are dropped.");
  simulated.report("buffer-overflow", 0x50, "1 byte is dropped.");
  const std::vector<rules::finding> found = simulated.findings();
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].chip, 0);
  EXPECT_EQ(found[0].count, 2);
  EXPECT_EQ(found[0].what, "161 bytes are dropped.");
  EXPECT_THAT(found[0].fix, HasSubstr("Split the burst"));
}

TEST(I2cLimits, AreBrokenOnlyByMoreThanASamplePeriod) {
  const model::part_info& part = model::info(part::is31fl3235a);
  model::measured_timing timing;
  timing.uncertainty = 250ns;
  timing.clock_period = 2250ns;
  timing.low = 1050ns;
  timing.data_setup = 0ns;
  EXPECT_FALSE(rules::is_too_fast(timing, part.max_bus_hz));
  EXPECT_TRUE(rules::broken_limits({part.max_bus_hz}, timing, {}).empty());
  timing.clock_period -= 1ns;
  timing.low -= 1ns;
  EXPECT_TRUE(rules::is_too_fast(timing, part.max_bus_hz));
  EXPECT_EQ(rules::broken_limits({part.max_bus_hz}, timing, {}).size(), 1U);
}

class counting_finder : public site_finder {
 public:
  rules::site current() override { return ++asked; }
  std::vector<text::source_location> resolve(rules::site /*site*/) const override { return {}; }

  rules::site asked = 0;
};

TEST(Checker, SeldomAsksForASiteOnABusyBus) {
  board_spec board;
  chip_spec only;
  only.id = part::is31fl3235a;
  only.address = 0x3c;
  board.add_chip(only);
  counting_finder finder;
  simulation simulated(board, {});
  simulated.use_sites(&finder);
  const auto write = [&](std::uint8_t address, std::uint8_t value) {
    std::uint8_t bytes[] = {address, value};
    const i2c_message message{0x3c, false, bytes, 2};
    simulated.transfer({&message, 1});
  };
  constexpr int frames = 20'000;
  for (int frame = 0; frame < frames; ++frame) {
    write(0x05, static_cast<std::uint8_t>(frame));
    write(0x25, 0);
  }
  EXPECT_LT(finder.asked, frames / 10);
}

TEST(Checker, MarksEachOccurrenceButNoProbe) {
  simulation simulated(board_with_a_3733(), {});
  std::vector<std::string_view> marks;
  simulated.on_finding(
      [&](const rules::rule& broken, picoseconds) { marks.push_back(broken.name); });
  std::uint8_t bytes[] = {0xfd, 0x01};
  const i2c_message probe{0x50, true, bytes + 1, 1};
  const i2c_message select{0x50, false, bytes, 2};
  simulated.transfer({&probe, 1});
  simulated.transfer({&select, 1});
  simulated.transfer({&select, 1});
  EXPECT_THAT(marks, ::testing::ElementsAre("page-locked", "page-locked"));
}

TEST(Checker, MarksAtTheEndWhatOnlyTheEndDecides) {
  simulation simulated(board_with_a_3733(), {});
  std::vector<std::pair<std::string_view, picoseconds>> marks;
  simulated.on_finding(
      [&](const rules::rule& broken, picoseconds time) { marks.emplace_back(broken.name, time); });
  std::uint8_t bytes[] = {0xfd, 0x01};
  const i2c_message astray{0x28, false, bytes, 2};
  simulated.transfer({&astray, 1});
  const picoseconds refused = simulated.now();
  const picoseconds end = std::chrono::seconds{1};
  simulated.run_until(end);
  simulated.finish(run_ending::completed);
  using ::testing::Pair;
  EXPECT_THAT(marks, ::testing::ElementsAre(Pair("no-ack", refused), Pair("chip-unused", end)));
}

}  // namespace
}  // namespace is31sim::rule_tests
