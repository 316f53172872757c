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
  std::size_t next = 0;

  SC_CTOR(own_master) { SC_METHOD(step); }

  void step() {
    scl = steps[next].first ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0;
    sda = steps[next].second ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0;
    if (++next < steps.size()) {
      next_trigger(2, sc_core::SC_US);
    }
  }
};

TEST_F(Pins, ASystemcMasterBindsToTheLines) {
  bench.use_pins();
  auto& scl = bench.signal(i2c_line::scl);
  own_master master{"master"};
  master.scl(scl);
  master.sda(bench.signal(i2c_line::sda));
  bench.run_for(1ms);
  EXPECT_EQ(chip.peek(0, 0xf0), 0x07);
  EXPECT_THAT(bench, BreaksNoRule());
}

}  // namespace
}  // namespace is31sim::tests
