#include <is31sim/driver.h>
#include <is31sim/gtest.h>
#include <is31sim/i2c_device.h>

namespace {

using is31sim::picoseconds;

struct sensor : is31sim::i2c_device {
  bool start(picoseconds /*time*/, int /*address*/, bool /*is_read*/) override { return true; }
  bool write(picoseconds /*time*/, std::uint8_t /*byte*/) override { return true; }
  std::uint8_t read(picoseconds /*time*/) override { return 42; }
  void stop(picoseconds /*time*/) override { ++stops; }
  int stops = 0;
};

IS31_PIXEL_TABLE(pixels) = {{0, 0, 0, {1, 1}, {2, 1}, {3, 1}}};

template <typename Driver>
void expect_light(is31sim::part part, std::uint8_t address) {
  is31sim::board board;
  auto& chip = board.add(part, address);
  Driver leds(board.i2c(), address);
  ASSERT_EQ(leds.begin(), is31::status::ok);
  leds.fill(20);
  ASSERT_EQ(leds.flush(), is31::status::ok);
  board.run_for(20ms);
  EXPECT_THAT(chip.leds(), testing::Each(IsOn()));
}

}  // namespace

TEST(Release, DrivesTheNewParts) {
  expect_light<is31::is31fl3731>(is31sim::part::is31fl3731, 0x74);
  expect_light<is31::is31fl3736>(is31sim::part::is31fl3736, 0x50);
  expect_light<is31::is31fl3736b>(is31sim::part::is31fl3736b, 0x50);
  expect_light<is31::is31fl3741>(is31sim::part::is31fl3741, 0x30);
  expect_light<is31::is31fl3741a>(is31sim::part::is31fl3741a, 0x30);
  expect_light<is31::is31fl3236>(is31sim::part::is31fl3236, 0x3c);
  expect_light<is31::is31fl3236a>(is31sim::part::is31fl3236a, 0x3c);
  expect_light<is31::snled27351>(is31sim::part::snled27351, 0x74);
}

TEST(Release, HasBusesASwitchAndADeviceOfItsOwn) {
  sensor light;
  is31sim::board board;
  board.add_device("TCA9548A@0x70,name=mux,bus=0");
  auto& chip = board.add("3733@0x50,via=mux.3,name=keys");
  board.attach(0x29, light, "bus=1");
  board.set("keys.rext=20k");

  bool selected = false;
  board.bus(0).start_write(0x70, {0x08}, [&](bool acknowledged) { selected = acknowledged; });
  EXPECT_TRUE(board.bus(0).is_busy());
  EXPECT_THAT(board.bus(1).read(0x29, 1), testing::Optional(testing::ElementsAre(42)));
  ASSERT_TRUE(board.run_until([&] { return selected; }, 1ms));
  EXPECT_EQ(light.stops, 1);
  EXPECT_EQ(board.bus(1).timing().transactions, 1);

  is31::is31fl3733 keys(board.bus(0).i2c(), 0x50);
  is31::panel_chip chips[] = {{keys, 20000}};
  is31::panel<1> screen(chips, pixels);
  ASSERT_EQ(keys.begin(), is31::status::ok);
  ASSERT_EQ(screen.limit_current(500), is31::status::ok);
  screen.set_pixel(0, 0, {255, 0, 0});
  ASSERT_EQ(screen.flush(), is31::status::ok);
  EXPECT_THAT(chip.led(1, 1), DrawsMilliamps(3.268));
}

TEST(Release, FlushesThroughAQueue) {
  is31sim::board board;
  auto& chip = board.add(is31sim::part::is31fl3733, 0x50);
  is31::background_bus background(board.i2c(), 17);
  is31::queued<is31::is31fl3733> leds(background, 0x50);
  EXPECT_EQ(leds.begin(), is31::in_progress);
  leds.set_led(3, 5, 181);
  for (std::uint32_t now_ms = 0; now_ms < 200 && leds.flush() != is31::status::ok; ++now_ms) {
    background.poll(now_ms);
    board.run_for(1ms);
  }
  EXPECT_THAT(chip.led(3, 5), DrawsMilliamps(2.32));
}
