// The C interface, on the board's own bus. The programs in buses/ compile it as C.
#include <gmock/gmock.h>
#include <is31sim/board.h>
#include <is31sim/driver_c.h>

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

class DriverC : public testing::Test {
 protected:
  static is31::bus& bus_of(void* context) { return static_cast<board*>(context)->i2c(); }

  board bench;
  const is31_bus bus = {
      [](void* context, uint8_t address, uint8_t reg, const uint8_t* data, size_t size) {
        return static_cast<is31_status>(bus_of(context).write(address, reg, data, size));
      },
      [](void* context, uint8_t address, uint8_t reg, uint8_t* data, size_t size) {
        return static_cast<is31_status>(bus_of(context).read(address, reg, data, size));
      },
      [](void* context, uint16_t microseconds) { bus_of(context).delay_us(microseconds); }, 32,
      &bench};
  is31_chip leds{};
};

TEST_F(DriverC, EveryPartLightsItsLastLed) {
  struct wiring {
    std::string name;
    unsigned part;
    uint8_t address, sw, cs;
    double milliamps;  // at PWM 181, from the datasheets' formulas
  };
  const std::vector<wiring> parts = {
      {"3733", IS31_3733, 0x51, 12, 16, 2.320},
      {"3733b", IS31_3733B, 0x52, 12, 16, 2.320},
      {"3737", IS31_3737, 0x50, 12, 12, 2.320},
      {"3737b", IS31_3737B, 0x55, 12, 12, 2.320},
      {"3738", IS31_3738, 0x5a, 6, 8, 9.280},
      {"3235a", IS31_3235A, 0x3c, 28, 0, 16.29},
      {"3736", IS31_3736, 0x53, 12, 8, 2.320},
      {"3736b", IS31_3736B, 0x54, 12, 8, 2.320},
      {"3236", IS31_3236, 0x3d, 36, 0, 16.29},
      {"3236a", IS31_3236A, 0x3e, 36, 0, 16.29},
      {"3741", IS31_3741, 0x30, 9, 39, 2.654},
      {"3741a", IS31_3741A, 0x31, 9, 39, 2.654},
      {"3731", IS31_3731, 0x74, 9, 16, 2.287},
      {"snled27351", IS31_SNLED27351, 0x75, 12, 16, 2.359},
  };
  for (const wiring& each : parts) {
    bench.add(each.name + "@" + std::to_string(each.address) + ",name=u" + each.name);
  }
  for (const wiring& each : parts) {
    SCOPED_TRACE(each.name);
    const led_handle last = bench.chip("u" + each.name).leds().back();
    is31_init(&leds, each.part, &bus, each.address, nullptr);
    ASSERT_EQ(is31_begin(&leds, 255), IS31_OK);
    EXPECT_FALSE(is31_set_led(&leds, each.sw + 1, each.cs, 181));
    EXPECT_TRUE(is31_set_led(&leds, each.sw, each.cs, 181));
    EXPECT_EQ(is31_led(&leds, each.sw, each.cs), 181);
    ASSERT_EQ(is31_flush(&leds), IS31_OK);
    EXPECT_NEAR(last.milliamps(), each.milliamps, 0.005);

    ASSERT_EQ(is31_sleep(&leds), IS31_OK);
    EXPECT_FALSE(last.is_on());
    ASSERT_EQ(is31_wake(&leds), IS31_OK);
    bench.chip("u" + each.name).power_cycle();
    ASSERT_EQ(is31_restore(&leds), IS31_OK);
    EXPECT_TRUE(last.is_on());
    EXPECT_TRUE(is31_switch_led(&leds, each.sw, each.cs, false));
    ASSERT_EQ(is31_flush(&leds), IS31_OK);
    EXPECT_FALSE(last.is_on());
  }
}

TEST_F(DriverC, AMatrixHasItsSettingsBreathingFaultsAndSdb) {
  chip_handle& chip = bench.add("3733b@0x50");
  const is31_pin sdb = {
      [](void* context, bool high) { static_cast<chip_handle*>(context)->set_sdb(high); }, &chip};
  is31_init(&leds, IS31_3733B, &bus, 0x50, &sdb);
  is31_take_over(&leds, 200);
  is31_fill(&leds, is31_gamma_correct(255));
  EXPECT_EQ(is31_set_pwm_frequency(&leds, 26700), IS31_OK);
  EXPECT_EQ(is31_set_sync(&leds, IS31_SYNC_MASTER), IS31_OK);
  EXPECT_EQ(is31_set_global_current(&leds, 99), IS31_OK);
  EXPECT_EQ(chip.peek(3, 0), 0x51);
  EXPECT_EQ(chip.peek(3, 1), 99);

  const is31_breath pulse = {840, 0, 840, 420, 0, false};
  EXPECT_TRUE(is31_set_engine(&leds, 2, 3, 1));
  EXPECT_EQ(is31_start_breathing(&leds, &pulse, 1), IS31_OK);
  EXPECT_TRUE(chip.led(2, 3).is_breathing());
  EXPECT_EQ(is31_stop_breathing(&leds), IS31_OK);
  EXPECT_FALSE(chip.led(2, 3).is_breathing());

  chip.led(4, 5).set_fault(led_fault::shorted);
  std::vector<int> found;
  const is31_fault_handler note = [](void* list, uint8_t sw, uint8_t cs, bool is_shorted) {
    static_cast<std::vector<int>*>(list)->push_back(sw * 1000 + cs * 10 + is_shorted);
  };
  EXPECT_EQ(is31_detect_faults(&leds, note, &found), IS31_OK);
  EXPECT_THAT(found, testing::ElementsAre(4051));

  EXPECT_EQ(is31_power_down(&leds), IS31_OK);
  EXPECT_EQ(chip.state(), power_state::hardware_shutdown);
  EXPECT_EQ(is31_power_up(&leds), IS31_OK);
  EXPECT_EQ(chip.state(), power_state::running);
}

TEST_F(DriverC, FrequenciesAreGivenInHertz) {
  const chip_handle& scaled = bench.add("3741a@0x30");
  const chip_handle& outputs = bench.add("3236a@0x3c");
  is31_init(&leds, IS31_3741A, &bus, 0x30, nullptr);
  EXPECT_EQ(is31_set_pwm_frequency(&leds, 1800), IS31_OK);
  EXPECT_EQ(scaled.peek(4, 0x36), 7);
  is31_init(&leds, IS31_3236A, &bus, 0x3c, nullptr);
  EXPECT_EQ(is31_set_pwm_frequency(&leds, 22000), IS31_OK);
  EXPECT_EQ(outputs.peek(0, 0x4b), 1);
}

TEST_F(DriverC, WhatAPartLacksIsRefusedAndSendsNothing) {
  bench.add("3733@0x50");
  is31_init(&leds, IS31_3733, &bus, 0x50, nullptr);
  EXPECT_EQ(is31_set_pwm_frequency(&leds, 26700), IS31_INVALID_ARGUMENT);
  EXPECT_FALSE(is31_set_engine(&leds, 1, 1, 4));
  is31_init(&leds, IS31_3235A, &bus, 0x3c, nullptr);
  EXPECT_EQ(is31_set_global_current(&leds, 1), IS31_INVALID_ARGUMENT);
  EXPECT_EQ(is31_set_pwm_frequency(&leds, 26700), IS31_INVALID_ARGUMENT);
  EXPECT_EQ(is31_stop_breathing(&leds), IS31_INVALID_ARGUMENT);
  is31_init(&leds, IS31_3733 | IS31_3737, &bus, 0x50, nullptr);
  EXPECT_EQ(is31_begin(&leds, 255), IS31_INVALID_ARGUMENT);
  is31_init_sized(&leds, sizeof leds - 8, IS31_3733, &bus, 0x50, nullptr);
  EXPECT_EQ(is31_begin(&leds, 255), IS31_INVALID_ARGUMENT);
  EXPECT_EQ(bench.timing().transactions, 0);
}

TEST_F(DriverC, APanelOnAQueuedChipKeepsItsBudget) {
  const chip_handle& chip = bench.add("3235a@0x3c");
  is31_background background;
  uint8_t queue[96];
  is31_background_init(&background, &bus, 8, nullptr);
  is31_init_queued(&leds, IS31_3235A, &background, 0x3c, nullptr, queue, sizeof queue);
  const is31_panel_chip chips[] = {{&leds, 3300, 0, 0}};
  const is31_pixel table[] = {{0, 0, 0, {1}, {2}, {3}}, {1, 0, 0, {4}, {5}, {6}}};
  is31_rgb picture[2];
  is31_panel screen;
  ASSERT_EQ(is31_panel_init(&screen, chips, 1, table, picture, 2), IS31_OK);
  is31_panel_set_pixels_per_flush(&screen, 1);
  const auto show = [&] {
    for (uint32_t now_ms = 0; is31_panel_flush(&screen) == IS31_IN_PROGRESS; ++now_ms) {
      is31_poll(&background, now_ms);
      bench.run_for(1ms);
    }
    return std::vector<int>{chip.peek(0, 5), chip.peek(0, 10)};
  };
  EXPECT_EQ(is31_begin(&leds, 0), IS31_IN_PROGRESS);
  const is31_rgb colours[] = {{1, 2, 3}, {4, 5, 6}};
  is31_panel_draw(&screen, colours);
  EXPECT_THAT(show(), testing::ElementsAre(1, 6));
  is31_panel_draw_image(&screen, colours + 1, 1, 1);
  EXPECT_TRUE(is31_panel_set_xy(&screen, 1, 0, {0, 0, 80}));
  is31_panel_set_brightness(&screen, 127);
  EXPECT_THAT(show(), testing::ElementsAre(2, 40));

  // Six outputs of 25.2 mA at most, and 9 mA for the chip: 41 mA is 69/256 of them.
  is31_panel_fill(&screen, {255, 255, 255});
  ASSERT_EQ(is31_panel_limit_current(&screen, 50), IS31_OK);
  EXPECT_THAT(show(), testing::ElementsAre(68, 68));
  EXPECT_TRUE(is31_is_idle(&background));
}

}  // namespace
}  // namespace is31sim::tests
