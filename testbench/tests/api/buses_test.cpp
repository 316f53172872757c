// Several buses, and a user's own device, on a test's board.
#include <string>
#include <vector>

#include "testbench/tests/api/traffic.h"

namespace is31sim::tests {
namespace {

// It NACKs a byte of 0xff.
struct logging_device : i2c_device {
  bool start(picoseconds /*time*/, int /*address*/, bool is_read) override {
    log += is_read ? "R" : "W";
    return true;
  }
  bool write(picoseconds time, std::uint8_t byte) override {
    log += "w";
    last_write = time;
    return byte != 0xff;
  }
  std::uint8_t read(picoseconds /*time*/) override { return 181; }
  void stop(picoseconds /*time*/) override { log += "P"; }
  void repeated_start(picoseconds /*time*/) override { log += "S"; }

  std::string log;
  picoseconds last_write{0};
};

TEST_F(Board, AUsersDeviceHearsItsMessagesAndEveryStop) {
  logging_device device;
  bench.attach(0x29, device);
  EXPECT_EQ(bench.read(0x29, 1, {0x00}), std::vector<std::uint8_t>{181});
  EXPECT_EQ(device.last_write, (1 + 9 + 8) * 2500ns);
  EXPECT_TRUE(bench.write(0x50, {0xfe, 0xc5}));
  EXPECT_FALSE(bench.write(0x29, {0xff, 0x00}));
  EXPECT_EQ(device.log, "WwSRPPWwP");
  EXPECT_THAT(bench, BreaksNoRule());
}

TEST_F(Board, TwoBusesWorkAtOnceAtTheirOwnClocks) {
  bench.add_device("TCA9548A@0x70,bus=1");
  const chip_handle& twin = bench.add("3733@0x50,via=mux.4");
  bench.bus(1).set_clock(100e3);
  EXPECT_THROW(bench.bus(2), std::runtime_error);

  picoseconds selected_at{0};
  bench.bus(1).start_write(
      0x70, {0x10}, [&](bool acknowledged) { selected_at = acknowledged ? bench.now() : 0s; });
  EXPECT_TRUE(bench.bus(0).write(0x50, {0xfe, 0x01}));
  EXPECT_TRUE(bench.bus(1).is_busy());
  const std::uint8_t key = 0xc5;
  EXPECT_EQ(bench.bus(1).i2c().write(0x50, 0xfe, &key, 1), is31::status::ok);

  EXPECT_EQ(selected_at, 21 * 10us);
  EXPECT_EQ(chip.peek(0, 0xfe), 0x01);
  EXPECT_EQ(twin.peek(0, 0xfe), 0xc5);
  EXPECT_EQ(bench.bus(1).timing().bus_busy, (21 + 30) * 10us);
  EXPECT_EQ(bench.timing().transactions, 3);
}

}  // namespace
}  // namespace is31sim::tests
