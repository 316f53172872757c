// Every short cut of the writer must give what the long way gives, on seeded random traffic.
#include <gmock/gmock.h>

#include <random>

#include "testbench/tests/wave/traced_board.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;

constexpr unsigned seeds = 12;

std::vector<part> parts_for(unsigned seed) {
  const std::vector<std::vector<part>> boards{{part::is31fl3733b},
                                              {part::is31fl3235a},
                                              {part::is31fl3737b, part::is31fl3733b},
                                              {part::is32fl3738, part::is31fl3733},
                                              {part::is31fl3733, part::is31fl3235a},
                                              {part::is31fl3737b}};
  return boards[seed % boards.size()];
}

void change_something(traced_board& board, std::mt19937& random) {
  const auto byte = [&](unsigned below) { return static_cast<std::uint8_t>(random() % below); };
  const int chip = byte(board.sim.board().chips.size());
  const unsigned choice = byte(8);
  if (choice == 0) {
    board.sim.apply(stimuli::set_pin{chip, chip_pin::sdb, false});
    board.sim.run_for(std::chrono::microseconds{byte(200)});
    board.sim.apply(stimuli::set_pin{chip, chip_pin::sdb, true});
  } else if (choice == 1) {
    board.sim.apply(stimuli::break_led{chip, byte(28), led_fault::open});
  } else if (board.sim.board().chips[chip].id == part::is31fl3235a) {
    board.write(chip, 5 + byte(28), {byte(256)});
    board.write(chip, choice == 2 ? 0x4B : 0x25, {byte(2)});
  } else if (choice <= 3) {
    board.write_page(chip, 3, 0, {static_cast<std::uint8_t>(byte(3) << 6 | byte(32) | 1)});
  } else if (choice == 4) {
    board.write_page(chip, 2, byte(180), {1, 2, 3});
  } else {
    board.write_page(chip, 1, byte(128), bytes(byte(64), byte(256)));
  }
}

// With `step`, the writer is called so often that it never has a whole frame to use again.
std::string random_run(unsigned seed, const wave::settings& wanted,
                       picoseconds step = model::never) {
  traced_board board{board_of(parts_for(seed)), wanted};
  for (std::size_t chip = 0; chip < board.sim.board().chips.size(); ++chip) {
    board.light(static_cast<int>(chip), dimmed(28));
  }
  std::mt19937 random{seed};
  for (int change = 0; change < 8; ++change) {
    change_something(board, random);
    const picoseconds until = board.sim.now() + picoseconds{random() * 3};
    while (until - board.sim.now() > step) {
      board.sim.run_for(step);
      board.waves.catch_up(board.sim.now());
    }
    board.sim.run_until(until);
  }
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

TEST(ShortCuts, BurstsGiveTheSameEdgesAsSingleBits) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    expect_part_of(vcd_contents{random_run(seed, {})},
                   vcd_contents{random_run(seed, {{}, {false, true, false, true}, {}})});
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
