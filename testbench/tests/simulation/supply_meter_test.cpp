// The board's meter skips what cannot be a new highest. These tests skip nothing.
#include <algorithm>
#include <random>

#include "testbench/engine/meters/supply_meter.h"
#include "testbench/tests/simulation/rig.h"

namespace is31sim::tests {
namespace {

constexpr int metered_chips = 3;

// Asks for the board's exact current at every change, and adds up every slot of synchronised chips.
class diligent_meter final : public model::chip_observer {
 public:
  explicit diligent_meter(const model::chip_list& chips) : chips_(chips), meter_(chips) {}

  bool follows_slots() const override { return true; }

  void before_change(const model::chip_core& chip, picoseconds time) override {
    look_until(time);
    meter_.before_change(chip, time);
  }
  void on_event(const model::chip_core& chip, const model::chip_event& event) override {
    meter_.on_event(chip, event);
  }
  void on_output(const model::chip_core& chip, const model::output_change& change) override {
    meter_.on_output(chip, change);
    reached_ = std::max(reached_, change.last);
    note(meter_.highest_mean_in_last_change().ma, meter_.ceiling_in_last_change_ma());
  }

  void look_until(picoseconds time) {
    if (time <= reached_) {
      return;
    }
    note(meter_.highest_mean(reached_, time).ma, meter_.ceiling_ma(reached_, time));
    for (auto slot = chips_[0]->slot_from(reached_); slot && slot->start < time;
         slot = chips_[0]->slot_from(slot->start + 1ns)) {
      peak_ma = std::max(peak_ma, current_at(slot->start));
    }
    reached_ = time;
  }

  double max_ma = 0;
  double peak_ma = 0;
  int ceilings_too_low = 0;

 private:
  void note(double exact_ma, double ceiling_ma) {
    max_ma = std::max(max_ma, exact_ma);
    ceilings_too_low += ceiling_ma < exact_ma ? 1 : 0;
  }

  double current_at(picoseconds start) const {
    double sum = 0;
    for (const model::chip_core* chip : chips_) {
      sum += chip->supply_at(start).quiescent_ma;
      const auto slot = chip->slot_from(start);
      for (int column = 0; slot && column < chip->part().columns(); ++column) {
        sum += slot->duty[column] > 0 ? slot->milliamps(column) : 0;
      }
    }
    return sum;
  }

  const model::chip_list& chips_;
  meters::supply_meter meter_;
  picoseconds reached_{0};
};

// Each chip has a few breathing LEDs or none, and gets sparse pictures between pauses.
void animate(rig& board, unsigned seed, bool synchronised) {
  std::mt19937 random(seed);
  const auto sparse = [&](int first, int count, unsigned limit) {
    bytes burst{static_cast<std::uint8_t>(first)};
    std::generate_n(std::back_inserter(burst), count,
                    [&] { return random() % 3 == 0 ? random() % limit : 0; });
    return burst;
  };
  for (int chip = metered_chips - 1; chip >= 0; --chip) {
    const int address = 0x50 + chip;
    board.select(2, address);
    board.send(sparse(0, 192, random() % 2 == 0 ? 4 : 1), address);
    const int role = chip == 0 ? 0x40 : 0x80;
    board.enable(0x03 | (synchronised ? role : 0), address);
    board.send({0x02, 0x00, 0x02, 0, 0, 0x20, 0x02, 0x10, 0, 0x02, 0x00, 0x20, 0, 0}, address);
    board.select(1, address);
  }
  for (int step = 0; step < 30; ++step) {
    const int address = 0x50 + static_cast<int>(random() % metered_chips);
    board.send(sparse(static_cast<int>(16 * (random() % 10)), 48, 256), address);
    board.run_for(random() % 6 == 0 ? 60ms : 0ms);
  }
}

board_spec metered_board() {
  return board_of({{part::is31fl3733, 0x50}, {part::is31fl3733, 0x51}, {part::is31fl3733, 0x52}});
}

TEST(BoardSupply, HasTheHighestAverageThatEveryChangeWouldShow) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    rig board(bus_detail::bytes, metered_board());
    diligent_meter diligent(board.chips());
    board.watch(diligent);
    animate(board, seed, seed % 4 == 0);
    const double max_ma = board.supply().max_ma;
    diligent.look_until(board.now());
    EXPECT_NEAR(max_ma, diligent.max_ma, 1e-9) << "seed " << seed;
    EXPECT_EQ(diligent.ceilings_too_low, 0) << "seed " << seed;
  }
}

TEST(BoardSupply, HasThePeakThatEverySlotWouldShow) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    rig board(bus_detail::bytes, metered_board());
    diligent_meter diligent(board.chips());
    board.watch(diligent);
    animate(board, seed, true);
    const double peak_ma = board.supply().peak_ma;
    diligent.look_until(board.now());
    EXPECT_NEAR(peak_ma, diligent.peak_ma, 1e-9) << "seed " << seed;
  }
}

// SW1 of the second chip starts in T4, which lasts 0.21 s. A cell conducts 42 mA at GCC 256.
TEST(BoardSupply, SeesARowThatABreathLightsAfterALongRest) {
  rig board(bus_detail::bytes, board_of({{part::is31fl3733, 0x50}, {part::is31fl3733, 0x51}}));
  board.enable(0x03, 0x51);
  board.send({0x02, 0x00, 0x02, 0x30, 0x00}, 0x51);
  board.send({0x0e, 0x00}, 0x51);
  board.select(2, 0x51);
  board.send({0x00, 1, 1, 1}, 0x51);
  board.enable();
  board.select(1);
  board.send({0x00, 0xff});
  board.run_for(50ms);
  board.send({0x00, 0xfe});
  constexpr double running_ma = 2 * 2;
  constexpr double cell_ma = 42.0 * 255 / 256;
  EXPECT_NEAR(board.supply().peak_ma, running_ma + cell_ma, 1e-6);
  board.run_for(300ms);
  EXPECT_NEAR(board.supply().peak_ma, running_ma + 4 * cell_ma, 1e-6);
}

}  // namespace
}  // namespace is31sim::tests
