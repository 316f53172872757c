// A burst that is drawn whole must give the file that the master gives edge by edge.
#include <gmock/gmock.h>

#include <functional>
#include <random>

#include "testbench/tests/wave/random_traffic.h"

namespace is31sim::tests {
namespace {

// It takes no bursts, so the master and the chips get none.
struct edge_counter : model::line_observer {
  void on_lines(picoseconds /*time*/, bool /*scl*/, bool /*sda*/) override { ++edges; }
  int edges = 0;
};

// It takes all that it is offered.
struct burst_counter : model::line_observer {
  void on_lines(picoseconds /*time*/, bool /*scl*/, bool /*sda*/) override {}
  std::size_t longest_burst() const override { return SIZE_MAX; }
  void after_burst(const model::byte_burst& sent) override {
    longest = std::max(longest, sent.count);
  }
  std::size_t longest = 0;
};

// Returns the waveform.
std::string expect_same_files(const board_spec& spec, const wave::settings& wanted,
                              const std::function<void(traced_board&)>& play) {
  const auto run = [&](model::line_observer& observer) {
    traced_board board{spec, wanted};
    board.sim.watch_lines(observer);
    play(board);
    std::string waveform = board.finish();
    return std::pair{std::move(waveform), board.folder.read("bus.vcd")};
  };
  edge_counter by_edges;
  burst_counter by_bursts;
  const auto expected = run(by_edges);
  EXPECT_TRUE(run(by_bursts) == expected);
  EXPECT_GT(by_edges.edges, 0);
  EXPECT_GT(by_bursts.longest, 0U);
  return expected.first;
}

TEST(Bursts, GiveTheSameFileOnRandomTraffic) {
  for (unsigned seed = 0; seed < 11; ++seed) {
    SCOPED_TRACE(seed);
    const picoseconds from{seed % 2 == 0 ? 0 : 345'678'901 * seed};
    expect_same_files(random_board(seed), {{from, model::never}, {}, {{0, 3}}},
                      [seed](traced_board& board) { play_random_traffic(board, seed); });
  }
}

TEST(Bursts, GiveTheSameFileWhereSdaMovesWithScl) {
  for (const picoseconds hold : {picoseconds{0}, picoseconds{300}, picoseconds{1s}}) {
    SCOPED_TRACE(hold.count());
    board_spec spec = board_of({part::is31fl3733});
    spec.bus.timing.data_hold = hold;
    expect_same_files(spec, {}, [](traced_board& board) {
      board.light(0, dimmed(192));
      board.sim.apply(stimuli::set_clock{777e3});
      board.write_page(0, 1, 3, dimmed(189));
    });
  }
}

TEST(Bursts, GiveTheSameFileWhenFaultsFallInsideThem) {
  expect_same_files(board_of({part::is31fl3733}), {}, [](traced_board& board) {
    std::mt19937 random{1};
    for (int pass = 0; pass < 25; ++pass) {
      board.light(0, dimmed(16));
      board.write_page(0, 1, 0, {});
      const int nth = 1 + static_cast<int>(random() % 40);
      const std::array<stimulus, 5> faults{stimuli::lose_byte{nth}, stimuli::flip_bit{nth, nth % 8},
                                           stimuli::stick_bus{40us}, stimuli::go_absent{0, 40us},
                                           stimuli::power_cycle{0}};
      board.sim.at(board.sim.now() + std::chrono::nanoseconds{random() % 500'000},
                   [&board, fault = faults[pass % faults.size()]] { board.sim.apply(fault); });
      board.write(0, pass, dimmed(80));
      board.sim.run_for(100us);
    }
  });
}

// A 3737 has no registers at 06h and 07h, and each rule goes through the whole burst in turn.
TEST(Bursts, HaveTheirFindingsMarkedAtTheBytes) {
  for (const int empty_led : {2, 100}) {
    board_spec spec = board_of({part::is31fl3737});
    spec.chips[0].led_colours.assign(144, default_colour);
    spec.chips[0].led_colours[empty_led] = empty_position;
    const vcd_contents vcd{expect_same_files(spec, {}, [](traced_board& board) {
      board.light(0, {});
      board.write_page(0, 1, 0, dimmed(192));
    })};
    const std::vector<std::string> findings = vcd["board.finding"].values();
    EXPECT_THAT(findings, testing::UnorderedElementsAre("-", "unmapped-write", "led-not-populated",
                                                        "no-deghost"));
    EXPECT_EQ(findings.at(1), empty_led == 2 ? "led-not-populated" : "unmapped-write");
  }
}

TEST(Bursts, AreSplitToMarkWhereTheBudgetIsPassed) {
  board_spec spec = board_of({part::is31fl3733});
  spec.budget_ma = 100;
  const vcd_contents vcd{expect_same_files(spec, {{}, {}, {}, true}, [](traced_board& board) {
    board.light(0, {});
    board.write_page(0, 1, 0, dimmed(192));
  })};
  EXPECT_THAT(vcd["board.finding"].values(),
              testing::ElementsAre("-", "over-budget", "no-deghost"));
}

}  // namespace
}  // namespace is31sim::tests
