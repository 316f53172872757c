#include <array>

#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

// SW1.CS1 on engine 1, started the datasheet's way, with its interrupt enabled.
void start_breathing(bare_chip& chip, const bytes& program, int pfs = 0) {
  const std::uint8_t running = 0x01 | pfs << 3;
  chip.enable(running);
  chip.send({0xf0, 0x04});
  chip.write(2, 0x00, {1});
  chip.write(3, 0x02, program);
  chip.write(3, 0x00, {static_cast<std::uint8_t>(running | 0x02)});
  chip.write(3, 0x0e, {0});
}

const bytes two_loops_from_t4{0x46, 0x46, 0x30, 0x02};

TEST(Breath, TheDatasheetExampleEndsAfter6720Milliseconds) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, two_loops_from_t4);
  chip->advance_to(6720ms - picoseconds{1});
  EXPECT_TRUE(chip->status().intb);
  chip->advance_to(6720ms);
  EXPECT_FALSE(chip->status().intb);
  EXPECT_EQ(chip.read(0xf1), 0x04);
  EXPECT_TRUE(chip->status().intb);
  EXPECT_EQ(chip.milliamps(1, 1), 0);
}

TEST(Breath, EndsWhenTheTablesSayForEveryFirstPhaseEndAndFrequency) {
  // T1 to T4 are 0.21, 0.42, 0.84 and 1.68 s: 1, 2, 4 and 8 units. Three loops, ending dark.
  const std::array<int, 4> units_by_first_phase{7 + 30, 6 + 30, 4 + 30, 15 + 30};
  const std::array<picoseconds, 5> unit_by_pfs{210ms, 420ms, 70ms, 840ms, 1680ms};
  for (int pfs = 0; pfs < 5; ++pfs) {
    for (int first = 0; first < 4; ++first) {
      for (const int lit : {0, 1}) {
        SCOPED_TRACE(testing::Message() << "PFS " << pfs << ", T" << first + 1 << ", lit " << lit);
        bare_chip chip{part::is31fl3737b};
        start_breathing(chip, {0x04, 0x48, static_cast<std::uint8_t>(lit << 6 | first << 4), 3},
                        pfs);
        const picoseconds end = unit_by_pfs[pfs] * (units_by_first_phase[first] + lit * (8 + 1));
        chip->advance_to(end - picoseconds{1});
        EXPECT_TRUE(chip->status().intb);
        chip->advance_to(end);
        EXPECT_FALSE(chip->status().intb);
        chip.wait(1min);
        EXPECT_EQ(chip->breath_at(0, chip.now()).level, lit * 255);
      }
    }
  }
}

TEST(Breath, StretchesWithTheOscillator) {
  bare_chip chip{part::is31fl3733, [](auto& setup) { setup.corner = timing_corner::slow; }};
  start_breathing(chip, two_loops_from_t4);
  EXPECT_NEAR(model::to_seconds(chip->next_event()), 6.72 * 140 / 128, 1e-6);
}

TEST(Breath, PausesInShutdown) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, two_loops_from_t4);
  chip->set_sdb(1s, false);
  chip->set_sdb(11s, true);
  EXPECT_EQ(chip->next_event(), 16720ms);
}

TEST(Breath, RisesAlongTheGammaTable) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, {0x00, 0x00, 0x00, 0x00});
  const auto level_at_step = [&](int step) {
    return chip->breath_at(0, picoseconds{210ms} * step / 128).level;
  };
  EXPECT_EQ(level_at_step(2), 1);
  EXPECT_EQ(level_at_step(64), 77);
  EXPECT_EQ(level_at_step(65), 79);
  EXPECT_EQ(level_at_step(127), 255);
  EXPECT_EQ(level_at_step(128 + 63), 77);
  chip.wait(1s);
  EXPECT_EQ(chip->first_light(), picoseconds{210ms} * 2 / 128);
}

TEST(Breath, NewTimingWaitsForTheUpdateRegister) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, two_loops_from_t4);
  chip.wait(1s);
  chip.write(3, 0x05, {1});
  EXPECT_EQ(chip->next_event(), 6720ms);
  chip.write(3, 0x0e, {0});
  EXPECT_EQ(chip->next_event(), 1s + 3360ms);
}

TEST(Breath, WithoutItsEnableBitAnLedFollowsItsPwm) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, two_loops_from_t4);
  chip.write(1, 0x00, {181});
  EXPECT_EQ(chip.milliamps(1, 1), 0);
  chip.write(3, 0x00, {0x01});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 2.320);
}

TEST(Breath, ClosedFormsEqualAWalkOverEveryTick) {
  for (int first = 0; first < 4; ++first) {
    const model::breath_program program{{256, 128, 512, 384}, first, 2, first % 2 == 1};
    std::int64_t sum = 0;
    for (std::int64_t tick = 0; tick < 4500; ++tick) {
      ASSERT_EQ(program.level_sum(tick), sum) << tick;
      sum += program.step_at(tick).level;
    }
    for (std::int64_t from = 0; from < 4500; from += 97) {
      std::uint8_t brightest = 0;
      for (std::int64_t to = from; to < from + 1400; ++to) {
        brightest = std::max(brightest, program.step_at(to).level);
        ASSERT_EQ(program.brightest(from, to), brightest) << from << " to " << to;
      }
    }
  }
}

TEST(Breath, TheHighestFrameMeanIsAtTheSummit) {
  bare_chip chip{part::is31fl3733};
  start_breathing(chip, two_loops_from_t4);
  chip.wait(1min);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().max_ma, 2 + 3.268);
  EXPECT_DOUBLE_EQ(chip->supply().final_ma, 2);
}

}  // namespace
}  // namespace is31sim::tests
