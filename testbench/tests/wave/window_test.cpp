// Every short cut of the writer must give what the long way gives, on seeded random traffic.
#include <gmock/gmock.h>

#include "testbench/tests/wave/random_traffic.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;

constexpr unsigned seeds = 12;

std::string random_run(unsigned seed, const wave::settings& wanted,
                       picoseconds step = model::never) {
  traced_board board{random_board(seed), wanted};
  play_random_traffic(board, seed, step);
  return board.finish();
}

// The signals of `whole` that `part` has too, cut to its times.
void expect_part_of(const vcd_contents& whole, const vcd_contents& part) {
  for (const auto& [name, signal] : part.signals) {
    std::vector<vcd_signal::change> expected{{part.begin, whole[name].at(part.begin)}};
    for (const vcd_signal::change& change : whole[name].changes) {
      if (change.first > part.begin && (change.first < part.end || part.end == whole.end)) {
        expected.push_back(change);
      }
    }
    ASSERT_TRUE(signal.changes == expected) << name;
  }
}

TEST(ShortCuts, ReusedFramesGiveTheSameBytesAsSteppedOnes) {
  for (unsigned seed = 0; seed < 3 * seeds; ++seed) {
    const wave::settings wanted{{}, {}, {{0, 3}}};
    ASSERT_TRUE(random_run(seed, wanted) == random_run(seed, wanted, 41us)) << "seed " << seed;
  }
}

// Stamps gain a digit at 10 ms, 100 ms and 1 s, and a 3235A's repeat only after a third of a
// second.
TEST(ShortCuts, ReusedFramesStayRightAsTheirStampsGrow) {
  for (const auto& [id, mode] :
       {std::pair{part::is31fl3733, 0}, {part::is31fl3235a, 0}, {part::is31fl3235a, 1}}) {
    const auto run = [id = id, mode = mode](picoseconds step) {
      traced_board board{board_of({id}), no_bus};
      board.light(0, {7, 100}, mode);
      while (board.sim.now() < 2500ms) {
        board.sim.run_until(std::min<picoseconds>(board.sim.now() + step, 2500ms));
        board.waves.catch_up(board.sim.now());
      }
      return board.finish();
    };
    EXPECT_TRUE(run(1h) == run(3ms)) << model::info(id).name << " " << mode;
  }
}

TEST(ShortCuts, FewerGroupsGiveTheSameEdges) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const vcd_contents whole{random_run(seed, {})};
    for (const bool state : {false, true}) {
      expect_part_of(whole, vcd_contents{random_run(seed, {{}, {false, true, state, true}, {}})});
    }
  }
}

TEST(ShortCuts, AWindowIsACutOfTheWholeRun) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const vcd_contents whole{random_run(seed, {})};
    for (const int fifths : {0, 1, 3}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << fifths << " fifths in");
      const std::chrono::nanoseconds from{whole.end * fifths / 5};
      const std::chrono::nanoseconds to{whole.end * (fifths + 1) / 5};
      const vcd_contents part{random_run(seed, {{from, to}, {}, {}})};
      ASSERT_EQ(part.begin, from.count());
      ASSERT_EQ(part.end, to.count());
      expect_part_of(whole, part);
    }
  }
}

// Stepping through these 100 days would take as many minutes.
TEST(Window, ALateOneIsReachedWithoutTheEdgesBeforeIt) {
  const picoseconds from = 100 * 24h;
  traced_board board{board_of({part::is31fl3733}), {{from, from + 10ms}, {}, {}}};
  board.write_page(0, 2, 0, {1});
  board.light(0, dimmed(192), 0x02);
  board.sim.run_until(from + 24h);
  const vcd_contents vcd{board.finish()};

  EXPECT_EQ(vcd.begin, 8'640'000'000'000'000);
  const std::int64_t origin = (board.result.traffic.first_light.value_or(0s).count() + 500) / 1000;
  const vcd_pulse slot = vcd["u1.SW1"].pulses("0").at(1);
  EXPECT_EQ(slot.length(), 128'000);
  EXPECT_EQ((slot.begin - origin) % 1'632'000, 0);
  EXPECT_GT(vcd["u1.breath1_level"].changes.size(), 1U);
}

TEST(Window, OneAfterTheEndHoldsTheLastValuesAndSaysSo) {
  traced_board board{board_of({part::is31fl3733}), {{1s, 2s}, {}, {}}};
  board.light(0, dimmed(192));
  const vcd_contents vcd{board.finish()};

  EXPECT_FALSE(board.window_began);
  EXPECT_EQ(vcd.begin, board.now_ns());
  EXPECT_THAT(vcd["u1.gcc"].values(), ElementsAre("255"));
}

TEST(File, TwoRunsGiveTheSameBytes) {
  const std::string first = random_run(2, {});
  EXPECT_TRUE(first == random_run(2, {}));
  EXPECT_EQ(first.find("$date"), std::string::npos);
}

TEST(File, TheSizeEstimateIsWithinAFifth) {
  for (const part id : {part::is31fl3733, part::is32fl3738, part::is31fl3235a}) {
    traced_board board{board_of({id}), {{1s, 1100ms}, no_bus.groups, {}}};
    board.light(0, dimmed(id == part::is31fl3235a ? 28 : 192));
    board.sim.run_for(2s);
    const double estimate = wave::estimate_bytes_per_second(board.sim.chips(), no_bus) / 10;
    const std::size_t size = board.finish().size();

    EXPECT_EQ(board.waves.bytes_written(), size);
    EXPECT_NEAR(estimate, size, size / 5.0);
  }
}

}  // namespace
}  // namespace is31sim::tests
