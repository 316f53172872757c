#include <is31sim/sim.h>

#include <systemc>
#include <utility>
#include <vector>

#include "testbench/tests/api/traffic.h"

namespace is31sim::tests {
namespace {

using Pins = Board;
using levels = std::vector<std::pair<bool, bool>>;  // SCL and SDA

// Enables interrupts, with SDA let go for each acknowledge.
levels one_write() {
  levels steps{{true, true}, {true, false}, {false, false}};
  for (const int byte : {0x50 << 1, 0xf0, 0x07}) {
    for (int bit = 8; bit >= 0; --bit) {
      const bool sda = ((byte << 1 | 1) >> bit & 1) != 0;
      steps.insert(steps.end(), {{false, sda}, {true, sda}, {false, sda}});
    }
  }
  steps.insert(steps.end(), {{false, false}, {true, false}, {true, true}});
  return steps;
}

TEST_F(Pins, ATestBitBangs) {
  bench.use_pins();
  int acknowledges = 0;
  for (const auto& [scl, sda] : one_write()) {
    bench.drive(i2c_line::scl, scl);
    bench.drive(i2c_line::sda, sda);
    bench.run_for(2us);
    acknowledges += scl && sda && !bench.level(i2c_line::sda) ? 1 : 0;
  }
  EXPECT_EQ(acknowledges, 3);
  EXPECT_EQ(chip.peek(0, 0xf0), 0x07);
  EXPECT_THAT(bench, BreaksNoRule());
}

TEST_F(Pins, FirmwareBitBangsTooFast) {
  bench.use_pins("SCL", "SDA");
  for (const auto& [scl, sda] : one_write()) {
    is31sim_pin_write("SCL", scl);
    is31sim_pin_write("SDA", sda);
    is31sim_delay_ns(200);
  }
  EXPECT_EQ(chip.peek(0, 0xf0), 0x07);
  EXPECT_THAT(bench, HasFinding("bus-too-fast"));
}

struct own_master : sc_core::sc_module {
  sc_core::sc_inout_resolved scl{"scl"}, sda{"sda"};
  levels steps = one_write();
  bool writes_sda_first = false;
  std::size_t next = 0;
  int clocks_seen = 0;

  SC_CTOR(own_master) {
    SC_METHOD(step);
    SC_METHOD(count_clock);
    sensitive << scl.neg();
    dont_initialize();
  }

  static void write(sc_core::sc_inout_resolved& line, bool released) {
    line = released ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0;
  }

  void step() {
    if (writes_sda_first) {
      write(sda, steps[next].second);
    }
    write(scl, steps[next].first);
    write(sda, steps[next].second);
    if (++next < steps.size()) {
      next_trigger(2, sc_core::SC_US);
    }
  }

  void count_clock() { ++clocks_seen; }
};

TEST_F(Pins, ASystemcMasterBindsToTheLines) {
  bench.use_pins();
  auto& scl = bench.signal(i2c_line::scl);
  own_master master{"master"};
  master.scl(scl);
  master.sda(bench.signal(i2c_line::sda));
  bench.run_for(1ms);
  EXPECT_EQ(chip.peek(0, 0xf0), 0x07);
  EXPECT_EQ(master.clocks_seen, 1 + 3 * 9);
  EXPECT_THAT(bench, BreaksNoRule());
}

// With no hold time, or no set-up time, SDA moves in the same delta cycle as SCL.
levels one_write_with_sda_moving_as_scl(bool rises) {
  levels kept;
  const levels steps = one_write();
  for (std::size_t step = 0; step < steps.size(); ++step) {
    const bool is_low = step > 0 && step + 1 < steps.size() && !steps[step].first;
    if (!is_low || steps[rises ? step - 1 : step + 1].first) {
      kept.push_back(steps[step]);
    }
  }
  return kept;
}

TEST(PinsThatMoveTogether, MakeNoStartOrStopWhicheverIsWrittenFirst) {
  for (const bool rises : {false, true}) {
    for (const bool sda_first : {false, true}) {
      board bench;
      auto& chip = bench.add(part::is31fl3733, 0x50);
      bench.use_pins();
      auto& scl = bench.signal(i2c_line::scl);
      own_master master{"master"};
      master.steps = one_write_with_sda_moving_as_scl(rises);
      master.writes_sda_first = sda_first;
      master.scl(scl);
      master.sda(bench.signal(i2c_line::sda));
      bench.run_for(1ms);
      EXPECT_EQ(chip.peek(0, 0xf0), 0x07) << "SCL rises: " << rises << ", SDA first: " << sda_first;
    }
  }
}

}  // namespace
}  // namespace is31sim::tests
