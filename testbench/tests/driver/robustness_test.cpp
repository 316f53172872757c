// Every call of the driver on the simulator: in all corners, and with each byte lost in turn.
#include <gmock/gmock.h>

#include "testbench/session/simulated_bus.h"
#include "testbench/tests/driver/boards.h"
#include "testbench/tests/driver/programs.h"

namespace is31sim::tests {
namespace {

struct outcome {
  int failed_calls = 0;
  std::int64_t bytes = 0;
  std::string broken_rules;
  std::vector<int> registers;  // all that can be written
  std::vector<double> milliamps;
};

void read_chip(const model::chip_core& chip, picoseconds now, outcome& result) {
  for (int page = 0; page < static_cast<int>(chip.part().registers.pages.size()); ++page) {
    for (int address = 0; address <= 0xf0; ++address) {
      if (model::describe_register(chip.part(), page, address).writable) {
        result.registers.push_back(chip.peek(page, address));
      }
    }
  }
  for (int led = 0; led < chip.part().led_count(); ++led) {
    result.milliamps.push_back(chip.led_average_ma(led, now));
  }
}

outcome run_program(const test_program& program, const chip_config& config, timing_corner corner,
                    std::int64_t lost_byte = 0, bool heeds_failures = true) {
  simulation sim(board_with(program.chips, config), program_in(corner));
  if (lost_byte != 0) {
    sim.apply(stimuli::lose_byte{lost_byte});
  }

  outcome result;
  simulated_bus bus(sim, 32);
  program.run(sim, bus, [&](is31::status returned) {
    result.failed_calls += returned != is31::status::ok ? 1 : 0;
    return heeds_failures && returned != is31::status::ok;
  });
  result.bytes = sim.traffic().bytes;
  result.broken_rules = broken_rules(sim);
  for (const model::chip_core* chip : sim.chips()) {
    read_chip(*chip, sim.now(), result);
  }
  return result;
}

chip_config awkward_chip() {
  chip_config config;
  config.reset_clears_page = true;
  config.reset_time = std::chrono::milliseconds{8};
  return config;
}

class Driver : public testing::TestWithParam<int> {
 protected:
  const test_program& program = test_programs()[GetParam()];
};

TEST_P(Driver, BreaksNoRuleInAnyCornerWhateverAResetDoes) {
  for (const auto corner : {timing_corner::typical, timing_corner::fast, timing_corner::slow}) {
    for (const chip_config& config : {chip_config{}, awkward_chip()}) {
      const outcome result = run_program(program, config, corner);
      EXPECT_EQ(result.failed_calls, 0);
      EXPECT_EQ(result.broken_rules, "");
    }
  }
}

TEST_P(Driver, ReportsAnyLostByteAndTheNextFlushRepairsIt) {
  const outcome clean = run_program(program, awkward_chip(), timing_corner::slow);
  ASSERT_GT(clean.bytes, 100);
  for (std::int64_t byte = 1; byte <= clean.bytes; ++byte) {
    SCOPED_TRACE("byte " + std::to_string(byte));
    const outcome result = run_program(program, awkward_chip(), timing_corner::slow, byte);
    ASSERT_EQ(result.failed_calls, 1);
    ASSERT_EQ(result.broken_rules, "");
    ASSERT_EQ(result.registers, clean.registers);
    ASSERT_EQ(result.milliamps, clean.milliamps);
  }
}

TEST_P(Driver, RepairsALostByteForFirmwareThatIgnoresEveryStatus) {
  const outcome clean = run_program(program, {}, timing_corner::typical);
  for (std::int64_t byte = 1; byte <= clean.bytes; ++byte) {
    SCOPED_TRACE("byte " + std::to_string(byte));
    const outcome result = run_program(program, {}, timing_corner::typical, byte, false);
    // A slave that missed its sleep() goes dark with its master, and is rightly reported.
    ASSERT_THAT(result.broken_rules, testing::MatchesRegex("(sync-no-master[^\n]*\n)?"));
    ASSERT_EQ(result.registers, clean.registers);
    ASSERT_EQ(result.milliamps, clean.milliamps);
  }
}

INSTANTIATE_TEST_SUITE_P(Programs, Driver,
                         testing::Range(0, static_cast<int>(test_programs().size())),
                         [](const auto& each) { return test_programs()[each.param].name; });

}  // namespace
}  // namespace is31sim::tests
