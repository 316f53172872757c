// The worked values and own features of the 3736, the 3236, the 3741 and the SNLED27351.
#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

double conducting_ma(const bare_chip& chip, int column) {
  const auto slot = chip->slot_from(chip.now());
  return slot ? slot->milliamps(column) : 0;
}

void with_blue_leds(model::chip_setup& setup) { setup.config.vf_volts = 3.5; }

void expect_supply(bare_chip& chip, double mean_ma, double peak_ma, double mw, double celsius) {
  chip.wait(5ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, mean_ma);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, peak_ma);
  EXPECT_WITHIN_A_THOUSANDTH(chip->max_power_mw(), mw);
  EXPECT_WITHIN_A_THOUSANDTH(chip->setup().junction_celsius(chip->max_power_mw()), celsius);
}

TEST(EvenColumns, GiveTheWorkedValues) {
  bare_chip chip{part::is31fl3736, with_blue_leds};
  EXPECT_EQ(model::address_options(chip->part()).size(), 16U);
  chip.enable();
  chip.write(1, 0x00, {255, 99, 181});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.268);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 2), 2.320);
  EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 0), 41.84);
  chip.write(1, 0x00, bytes(192, 255));
  expect_supply(chip, 315.1, 336.0, 477, 36.9);
}

TEST(ThirtySixOutputs, GiveTheWorkedValues) {
  for (const part id : {part::is31fl3236, part::is31fl3236a}) {
    bare_chip chip{id};
    chip.send({0x00, 1});
    chip.send({0x23, 255, 181});
    chip.send({0x48, 0x03, 0x01});
    chip.send({0x25, 1});
    EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 35), 23.05);
    EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 34), 11.52);
    EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 36), 16.29);
    EXPECT_WITHIN_A_THOUSANDTH(chip->part().full_scale_ma(2000), 38.03);
    chip.send({0x4b, 1});
    EXPECT_WITHIN_A_THOUSANDTH(1 / model::to_seconds(chip->timing().slot()),
                               (id == part::is31fl3236 ? 3000 : 21600));
  }
}

bare_chip scaled_chip() {
  bare_chip chip{part::is31fl3741a, with_blue_leds};
  chip.write(2, 0x00, bytes(180, 255));
  chip.write(3, 0x00, bytes(171, 255));
  chip.write(4, 0x00, {0x01, 0xff});
  return chip;
}

TEST(Scaling, GivesTheWorkedValues) {
  bare_chip chip = scaled_chip();
  chip.write(0, 0x00, {255, 181, 255});
  chip.write(2, 0x02, {127});
  EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 0), 38.00);
  EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 2), 18.926);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.739);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 2), 2.654);

  chip = scaled_chip();
  chip.write(0, 0x00, bytes(180, 255));
  chip.write(1, 0x00, bytes(171, 255));
  expect_supply(chip, 1316.2, 1486.1, 1988, 90.8);
}

TEST(Scaling, FindsEachCornerOfTheMap) {
  bare_chip chip = scaled_chip();
  const auto lights = [&](int page, int address, int sw, int cs) {
    chip.write(page, address, {255});
    return chip.milliamps(sw, cs) > 0;
  };
  EXPECT_TRUE(lights(0, 0xb3, 6, 30));
  EXPECT_TRUE(lights(1, 0x00, 7, 1));
  EXPECT_TRUE(lights(1, 0x5a, 1, 31));
  EXPECT_TRUE(lights(1, 0xaa, 9, 39));
  EXPECT_EQ(chip.read(0xfc), 0x60);
}

TEST(Scaling, HasTheFramesOfItsFrequenciesAndFewerRowsAreBrighter) {
  bare_chip chip = scaled_chip();
  for (const auto& [pfs, frame] : {std::pair{3, 2592us}, {7, 5184us}, {11, 10368us}, {0, 324us}}) {
    chip.write(4, 0x36, {static_cast<std::uint8_t>(pfs)});
    EXPECT_EQ(chip->timing().frame(), frame);
  }
  chip.write(0, 0x00, bytes(180, 255));
  chip.write(4, 0x00, {0x61});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(3, 1), 3.739 * 3);
  EXPECT_EQ(chip.milliamps(4, 1), 0);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 4 + 90 * 3.739 * 3);
}

// PWM 1 lasts 125 ns, and the columns start 52.6 ns apart: three conduct at once.
TEST(Scaling, StaggersItsColumnsSoThatShortPulsesMissEachOther) {
  bare_chip chip = scaled_chip();
  chip.write(0, 0x00, bytes(30, 1));
  chip.wait(1ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 4 + 3 * 38.00);
  const auto slot = chip->slot_from(chip.now());
  ASSERT_TRUE(slot);
  EXPECT_WITHIN_A_THOUSANDTH(model::to_seconds(slot->pulse_start(38) - slot->start), 2e-6);
}

TEST(RowCurrents, GiveTheWorkedValues) {
  bare_chip chip{part::snled27351};
  chip.write(0, 0x00, bytes(24, 0xff));
  chip.write(1, 0x00, bytes(192, 255));
  chip.write(3, 0x00, {1});
  EXPECT_EQ(chip.read(0x11), 0x8a);
  EXPECT_EQ(chip->timing().frame(), 418500ns);
  EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 0), 32.03);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 2.659);
  chip.write(4, 0x00, {0xff});
  EXPECT_WITHIN_A_THOUSANDTH(conducting_ma(chip, 0), 40.04);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.323);
  chip.write(3, 0x14, {3});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 4.431);
  EXPECT_EQ(chip.milliamps(10, 1), 0);
}

TEST(RowCurrents, SetTheThermalFlagFrom70Degrees) {
  for (const double ambient : {69.0, 70.0}) {
    bare_chip chip{part::snled27351, [=](auto& setup) { setup.config.ambient_celsius = ambient; }};
    chip.select(3);
    EXPECT_EQ(chip.read(0x12), ambient == 70 ? 1 : 0);
  }
}

TEST(Sleep, EndsWithANeighboursTraffic) {
  bare_chip chip{part::snled27351};
  chip.write(3, 0x1a, {2});
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 0.0015);
  chip->stop(1ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 2.1);
}

}  // namespace
}  // namespace is31sim::tests
