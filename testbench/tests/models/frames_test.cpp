// The IS31FL3731. Expected values are from its datasheet's formulas and examples.
#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

constexpr std::uint8_t function_page = 0x0b;
constexpr double full_ma = 3.222;

// Running, with every frame switched on and dark.
bare_chip cleared_chip(const std::function<void(model::chip_setup&)>& adjust = {}) {
  bare_chip chip{part::is31fl3731, adjust};
  for (std::uint8_t frame = 0; frame < 8; ++frame) {
    chip.write(frame, 0x00, bytes(18, 0xff));
    chip.write(frame, 0x12, bytes(18 + 144, 0));
  }
  chip.write(function_page, 0x0a, {1});
  return chip;
}

TEST(Frames, GiveTheDatasheetsCurrents) {
  bare_chip chip = cleared_chip();
  chip.write(0, 0x24, {255});
  chip.write(0, 0x24 + 16 * 2 + 4, {181});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), full_ma);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(3, 5), 2.287);
  const auto slot = chip->slot_from(chip.now());
  ASSERT_TRUE(slot);
  EXPECT_WITHIN_A_THOUSANDTH(slot->milliamps(0), 33.97);
  EXPECT_EQ(slot->timing.row_time(), 106us);
  EXPECT_EQ(slot->timing.frame(), 1089us);
}

TEST(Frames, AllLitGiveTheWorkedSupplyAndHeat) {
  bare_chip chip = cleared_chip([](model::chip_setup& setup) {
    setup.config.vcc_volts = 3.3;
    setup.config.vf_volts = 2;
  });
  chip.write(0, 0x24, bytes(144, 255));
  chip.wait(5ms);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 466.2);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 545.7);
  EXPECT_WITHIN_A_THOUSANDTH(chip->max_power_mw(), 610);
  EXPECT_WITHIN_A_THOUSANDTH(chip->setup().junction_celsius(chip->max_power_mw()), 56.4);
}

TEST(Frames, AreCharlieplexed) {
  const model::part_info& chip = model::info(part::is31fl3731);
  const auto anode = [&](int row, int column) {
    return chip.pins.name(chip.pins.of_cell[16 * (row - 1) + column - 1]);
  };
  EXPECT_EQ(anode(1, 1), "CA2");
  EXPECT_EQ(anode(3, 2), "CA2");
  EXPECT_EQ(anode(3, 3), "CA4");
  EXPECT_EQ(anode(9, 16), "CB8");
}

TEST(Frames, PlayTheDatasheetsExample) {
  bare_chip chip = cleared_chip();
  chip.write(function_page, 0x02, {0x33, 23});
  chip.write(function_page, 0x00, {0x0b});
  for (int turn = 0; turn < 9; ++turn) {
    EXPECT_EQ(chip.read(0x07), 3 + turn % 3);
    chip.wait(253ms - 1ns);
    EXPECT_EQ(chip.read(0x07), 3 + turn % 3);
    EXPECT_TRUE(chip->status().intb);
    chip.wait(1ns);
  }
  EXPECT_EQ(chip.now(), 2277ms);
  EXPECT_EQ(chip.read(0x07), 0x16);
  EXPECT_EQ(chip.read(0x07), 0x06);
  chip.wait(7ms - 1ns);
  EXPECT_FALSE(chip->status().intb);
  chip.wait(1ns);
  EXPECT_TRUE(chip->status().intb);
}

TEST(Frames, PowerUpUndefinedUnlessTold) {
  for (const bool random : {true, false}) {
    bare_chip chip{part::is31fl3731,
                   [=](auto& setup) { setup.config.frames_start_random = random; }};
    chip.write(function_page, 0x0a, {1});
    EXPECT_EQ(chip->supply().final_ma > 50, random);
    EXPECT_EQ(chip->is_known(0, 0x24), !random);
  }
}

TEST(Frames, CanBeReadOnlyInSoftwareShutdownAndNothingAnswersWithSdbLow) {
  bare_chip chip = cleared_chip();
  chip.write(2, 0x24, {77});
  EXPECT_EQ(chip.read(0x24), 0);
  chip.write(function_page, 0x0a, {0});
  chip.select(2);
  EXPECT_EQ(chip.read(0x24), 77);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 0.23);
  chip->set_sdb(chip.now(), false);
  EXPECT_FALSE(chip.send({0xfd, 0}));
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().final_ma, 0.0005);
}

// Taken step by step, 100 days would be 6e9 steps.
TEST(Frames, PlayFadeAndBlinkForAHundredDaysInClosedForm) {
  bare_chip chip = cleared_chip();
  chip.write(1, 0x24, {255, 255});
  chip.write(1, 0x12, {0x02});  // the second LED blinks
  chip.write(2, 0x24, {0, 0, 255, 255, 255});
  chip.write(function_page, 0x00, {0x08, 0, 0x03, 4, 0, 0x09, 0, 0, 0x00, 0x10});
  chip.wait(100 * 24h);

  // Each of three frames has 26 ms of fade twice, 44 ms at full and 3.5 ms dark. The gamma table's
  // 64 entries add up to 5988.
  const double lit_ms = 2 * 26 * 5988.0 / 64 / 255 + 44;
  const double share = lit_ms / (3 * (2 * 26 + 44 + 3.5));
  EXPECT_WITHIN_A_THOUSANDTH(chip->led_mean_ma(0), full_ma * share);
  EXPECT_NEAR(chip->led_mean_ma(1), full_ma * share / 2, 0.002);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().max_ma, 2.17 + 3 * full_ma);
  EXPECT_WITHIN_A_THOUSANDTH(chip->supply().peak_ma, 2.17 + 3 * 33.97);
  EXPECT_EQ(chip->first_light(), 99500us + picoseconds{26ms} / 64);
  EXPECT_EQ(chip->next_event(), model::never);
}

}  // namespace
}  // namespace is31sim::tests
