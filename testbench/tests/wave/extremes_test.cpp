// `peak` against the waveform file, and `max` and the junction against a walk through every step.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "testbench/tests/wave/random_traffic.h"

namespace is31sim::tests {
namespace {

const wave::settings only_currents{{}, {false, false, false, true}, {}};
constexpr double waveform_step_ma = 2e-4;
constexpr int leds_used = 40;

double highest_of(const vcd_signal& signal) {
  double highest = 0;
  for (const auto& [time, value] : signal.changes) {
    highest = std::max(highest, std::stod(value));
  }
  return highest;
}

class breathing_board : public traced_board {
 public:
  breathing_board(unsigned seed, const wave::settings& wanted)
      : traced_board{board_of({part::is31fl3733b, part::is31fl3733b}), wanted},
        is_synced{seed % 2 == 0},
        random_{seed} {}

  // Quick programs on a few LEDs, then changes at random moments.
  void play(std::chrono::milliseconds longest_pause) {
    const std::uint8_t pwm_code = below(2) * 4;  // the slow scan has frames longer than a step
    for (const int chip : {0, 1}) {
      write_page(chip, 0, 0, bytes(leds_used / 8, 0xff));
      write_page(chip, 2, 0, any_bytes(leds_used, 4));
      for (int engine = 0; engine < 3; ++engine) {
        const auto times = [&] { return static_cast<std::uint8_t>(below(2) << 5 | below(3) << 1); };
        write_page(chip, 3, 2 + 4 * engine,
                   {times(), times(), static_cast<std::uint8_t>(below(8) << 4), below(3)});
      }
      const int role = is_synced ? chip + 1 : 0;
      write_page(chip, 3, 0, {static_cast<std::uint8_t>(role << 6 | pwm_code << 3 | 3), 200});
      write(chip, 0x0e, {0});
    }
    for (int change = 0; change < 5; ++change) {
      sim.run_for(picoseconds{longest_pause} / 256 * below(256));
      const int chip = below(2);
      switch (below(4)) {
        case 0:
          write_page(chip, 3, 1, {255});
          write(chip, 1, {below(200)});
          break;
        case 1:
          write_page(chip, 3, 0x0e, {0});
          break;
        default:
          write_page(chip, 1, 0, any_bytes(leds_used, 2));
      }
    }
    sim.run_for(1us);
  }

  const bool is_synced;

 private:
  std::uint8_t below(unsigned limit) { return random_() % limit; }
  bytes any_bytes(std::size_t count, unsigned limit) {
    bytes values(count);
    std::generate(values.begin(), values.end(), [&] { return below(limit); });
    return values;
  }

  std::mt19937 random_;
};

void expect_peaks_of_waveform(traced_board& board, bool is_one_clock) {
  const vcd_contents vcd{board.finish()};
  for (std::size_t chip = 0; chip < board.result.chips.size(); ++chip) {
    EXPECT_NEAR(board.result.chips[chip].supply.peak_ma,
                highest_of(vcd[board.result.board.chips[chip].name + ".supply_ma"]),
                waveform_step_ma);
  }
  const double shown = highest_of(vcd["board.supply_ma"]);
  EXPECT_GE(board.result.supply.peak_ma, shown - waveform_step_ma);
  if (is_one_clock) {
    EXPECT_NEAR(board.result.supply.peak_ma, shown, waveform_step_ma);
  }
}

TEST(Peak, IsTheWaveformsHighestValue) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    traced_board board{random_board(seed), only_currents};
    play_random_traffic(board, seed);
    expect_peaks_of_waveform(board, board.sim.board().chips.size() == 1);
  }
}

TEST(Peak, IsTheWaveformsHighestValueWhileEnginesBreathe) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    breathing_board board{seed, only_currents};
    board.play(60ms);
    expect_peaks_of_waveform(board, board.is_synced);
  }
}

// Adds up the LEDs one by one, at every step of every engine.
class step_walker : public run_observer {
 public:
  explicit step_walker(model::chip_list chips) : chips_{std::move(chips)} {}

  void before_change(const model::chip_core& /*chip*/, picoseconds time) override { on_end(time); }

  void on_end(picoseconds end) override {
    for (picoseconds time = reached_; time <= end;) {
      picoseconds next = model::never;
      double both_ma = 0;
      for (const model::chip_core* chip : chips_) {
        double leds_ma = 0;
        for (int led = 0; led < leds_used; ++led) {
          leds_ma += chip->led_average_ma(led, time);
        }
        both_ma += leds_ma;
        chip_ma[chip->setup().index] = std::max(chip_ma[chip->setup().index], leds_ma);
        for (int engine = 0; engine < 3; ++engine) {
          next = std::min(next, chip->breath_at(engine, time).until);
        }
      }
      board_ma = std::max(board_ma, both_ma);
      time = next;
    }
    reached_ = end;
  }

  std::array<double, 2> chip_ma{};
  double board_ma = 0;

 private:
  model::chip_list chips_;
  picoseconds reached_{0};
};

TEST(Max, TakesEachEngineAtItsActualLevel) {
  constexpr double running_ma = 2;
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    breathing_board board{seed, {{}, {false, false, false, false}, {}}};
    step_walker walker{board.sim.chips()};
    board.sim.watch(walker);
    board.play(seed < 10 ? 400ms : 3000ms);
    board.finish();
    for (const int chip : {0, 1}) {
      const model::chip_setup& setup = board.sim.chips()[chip]->setup();
      const double power_mw = running_ma * setup.vcc_volts() +
                              walker.chip_ma[chip] * (setup.vcc_volts() - setup.vf_volts());
      EXPECT_NEAR(board.result.chips[chip].supply.max_ma, running_ma + walker.chip_ma[chip], 1e-6);
      EXPECT_NEAR(board.result.chips[chip].max_junction_c, setup.junction_celsius(power_mw), 1e-4);
    }
    EXPECT_GE(board.result.supply.max_ma, 2 * running_ma + walker.board_ma - 1e-6);
    if (board.is_synced) {
      EXPECT_NEAR(board.result.supply.max_ma, 2 * running_ma + walker.board_ma, 1e-6);
    }
  }
}

}  // namespace
}  // namespace is31sim::tests
