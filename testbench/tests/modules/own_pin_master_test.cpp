// A user's bit-level master on the public pin bridge.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <gtest/gtest.h>
#include <is31sim/i2c_bus.h>

namespace {

using namespace sc_core;

struct bench : sc_module {
  explicit bench(const sc_module_name& name) : sc_module(name) {
    bridge.scl(scl);
    bridge.sda(sda);
    bridge.socket.bind(chip.socket);
  }

  static void set(sc_signal_resolved& line, bool level) {
    line.write(level ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0);
    sc_core::wait(2, SC_US);
  }

  bool clock(bool level) {
    set(scl, false);
    set(sda, level);
    set(scl, true);
    return sda.read() != sc_dt::SC_LOGIC_0;
  }

  void start() {
    clock(true);
    set(sda, false);
  }

  // Eight bits and the acknowledge, as they were on the wire.
  unsigned exchange(unsigned byte) {
    unsigned seen = 0;
    for (int bit = 0; bit < 9; ++bit) {
      seen = seen << 1U | (clock(bit == 8 || (byte << bit & 0x80U) != 0) ? 1U : 0U);
    }
    return seen;
  }

  sc_signal_resolved scl{"scl"}, sda{"sda"};
  is31sim::i2c_pin_bridge bridge{"bridge"};
  is31sim::chip_model chip{"chip", is31sim::part::is31fl3733, 0x50};
};

TEST(OwnPinMaster, GetsAcknowledgesAndReadDataOnTheWire) {
  bench top{"top"};
  std::vector<unsigned> seen;
  sc_spawn([&] {
    for (const auto& message : std::vector<std::vector<unsigned>>{
             {0xa2}, {0xa0, 0xfe, 0xc5}, {0xa0, 0xfe}, {0xa1, 0xff}}) {
      top.start();
      for (const unsigned byte : message) {
        seen.push_back(top.exchange(byte));
      }
    }
  });
  sc_start();
  const std::vector<unsigned> expected{0xa2 << 1 | 1, 0xa0 << 1, 0xfe << 1, 0xc5 << 1,
                                       0xa0 << 1,     0xfe << 1, 0xa1 << 1, 0xc5 << 1 | 1};
  EXPECT_EQ(seen, expected);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  testing::InitGoogleTest(&argc, argv);
  sc_report_handler::set_actions(SC_WARNING, SC_DISPLAY | SC_ABORT);
  return RUN_ALL_TESTS();
}
