#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

std::vector<int> addresses_of(part id) {
  std::vector<int> addresses;
  for (const model::address_option& option : model::address_options(model::info(id))) {
    addresses.push_back(option.address);
  }
  return addresses;
}

TEST(Parts, HaveTheAddressesThatTheirPinsGive) {
  EXPECT_EQ(addresses_of(part::is31fl3733).size(), 16U);
  EXPECT_EQ(model::address_options(model::info(part::is31fl3733))[6].wiring, "ADDR2=SCL ADDR1=SDA");
  EXPECT_EQ(addresses_of(part::is31fl3737), (std::vector{0x50, 0x55, 0x5a, 0x5f}));
  EXPECT_EQ(addresses_of(part::is32fl3738), (std::vector{0x50, 0x55, 0x5a, 0x5f}));
  EXPECT_EQ(addresses_of(part::is31fl3235a), (std::vector{0x3c, 0x3d, 0x3e, 0x3f}));
  EXPECT_THROW(bare_chip(part::is31fl3737, [](auto& setup) { setup.address = 0x53; }),
               std::invalid_argument);
}

TEST(Parts, AreFoundByEitherName) {
  EXPECT_EQ(model::find_part("3733b"), &model::info(part::is31fl3733b));
  EXPECT_EQ(model::find_part("is32FL3738"), &model::info(part::is32fl3738));
  EXPECT_EQ(model::find_part("373"), nullptr);
}

TEST(Parts, A3737SkipsTwoColumnsAfterCs6) {
  bare_chip chip{part::is31fl3737};
  chip.enable();
  chip.write(1, 0x28, {255});
  chip.write(1, 0xbd, {255});
  EXPECT_GT(chip.milliamps(3, 7), 0);
  EXPECT_GT(chip.milliamps(12, 12), 0);
  EXPECT_EQ(model::register_name(chip->part(), 1, 0x28), "PWM of SW3.CS7");
  EXPECT_EQ(model::register_name(chip->part(), 0, 0x05), "on/off bits of SW3.CS7-12");
}

TEST(Lock, OpensForOnePageSelect) {
  bare_chip chip{part::is31fl3733};
  chip.send({0xfd, 1});
  EXPECT_EQ(chip->status().page, 0);
  chip.send({0xfe, 0xc5});
  chip.send({0x00, 0xff});
  EXPECT_EQ(chip.read(0xfe), 0xc5);
  chip.send({0xfd, 3});
  chip.send({0xfd, 1});
  EXPECT_EQ(chip->status().page, 3);
  EXPECT_EQ(chip.read(0xfe), 0);
}

TEST(Lock, AReservedPageChangesNothing) {
  bare_chip chip{part::is31fl3733};
  chip.select(2);
  chip.select(4);
  EXPECT_EQ(chip->status().page, 2);
}

TEST(Pointer, RunsThroughTheCommonRegistersAndWraps) {
  bare_chip chip{part::is31fl3733};
  chip.write(1, 0xfe, {0xc5, 0x00, 0x42});
  EXPECT_TRUE(chip->status().unlocked);
  EXPECT_EQ(chip->cell(0).pwm, 0x42);
}

TEST(Read, OfAWriteOnlyRegisterGivesZero) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  EXPECT_EQ(chip.read(0x01), 0);
  EXPECT_EQ(chip->status().gcc, 0xff);
}

TEST(Reset, ClearsTheRegistersAndKeepsThePageUnlessToldOtherwise) {
  for (const bool clears_page : {false, true}) {
    bare_chip chip{part::is31fl3733,
                   [&](auto& setup) { setup.config.reset_clears_page = clears_page; }};
    chip.write(1, 0x00, {255});
    chip.enable();
    chip.read(0x11);
    EXPECT_EQ(chip->status().state, power_state::software_shutdown);
    EXPECT_EQ(chip->cell(0), model::cell_settings{});
    EXPECT_EQ(chip->status().page, clears_page ? 0 : 3);
  }
}

TEST(Reset, MayLeaveTheChipDeafForAWhile) {
  bare_chip chip{part::is31fl3733, [](auto& setup) { setup.config.reset_time = 2ms; }};
  chip.select(3);
  chip.read(0x11);
  chip.wait(1999us);
  EXPECT_FALSE(chip.send({}));
  chip.wait(1us);
  EXPECT_TRUE(chip.send({}));
}

TEST(Pins, SdbDarkensAndKeepsTheRegistersReachable) {
  bare_chip chip{part::is31fl3733};
  chip.enable();
  chip->set_sdb(1ms, false);
  chip.write(1, 0x00, {255});
  EXPECT_EQ(chip->status().state, power_state::hardware_shutdown);
  EXPECT_EQ(chip.milliamps(1, 1), 0);
  chip->set_sdb(2ms, true);
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.268);
  EXPECT_EQ(chip->first_light(), 2ms);
}

TEST(Pins, IicrstSilencesOnlyAPartThatHasIt) {
  bare_chip with{part::is31fl3737};
  bare_chip without{part::is32fl3738};
  with->set_iicrst({}, true);
  without->set_iicrst({}, true);
  EXPECT_FALSE(with.send({}));
  EXPECT_TRUE(without.send({}));
}

TEST(Direct, BuffersUntilTheUpdate) {
  bare_chip chip{part::is31fl3235a};
  chip.send({0x00, 1});
  chip.send({0x2a, 1});
  chip.send({0x05, 255});
  EXPECT_EQ(chip.milliamps(1, 1), 0);
  chip.send({0x25, 0});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 76.05 / 3.3 * 255 / 256);
  chip.send({0x4a, 1});
  EXPECT_EQ(chip.milliamps(1, 1), 0);
  chip.send({0x4a, 0, 1});
  EXPECT_GT(chip.milliamps(1, 1), 0);
  EXPECT_NEAR(model::to_seconds(chip->timing().slot()), 1 / 22e3, 1e-12);
  chip.send({0x4f, 0});
  EXPECT_EQ(chip->status().state, power_state::software_shutdown);
  EXPECT_EQ(chip->cell(0).pwm, 0);
}

TEST(Direct, RefusesAReadUnlessToldOtherwise) {
  EXPECT_FALSE(bare_chip { part::is31fl3235a } -> start({}, true));
  bare_chip chip{part::is31fl3235a, [](auto& setup) { setup.config.readback = true; }};
  chip.send({0x05, 0x42});
  EXPECT_EQ(chip.read(0x05), 0x42);
}

TEST(LateStart, AppliesNoPagedByteBeforeAPageSelect) {
  bare_chip chip{part::is31fl3733, [](auto& setup) { setup.from_power_on = false; }};
  chip.send({0x00, 0x00});
  chip.send({0xfd, 1});  // its unlock came before the capture
  chip.send({0x00, 255});
  EXPECT_WITHIN_A_THOUSANDTH(chip.milliamps(1, 1), 3.268);
  EXPECT_TRUE(chip->is_known(1, 0x00));
  EXPECT_FALSE(chip->is_known(0, 0x00));
  chip.send({0xfd, 3});
  EXPECT_EQ(chip->status().page, 1);
}

}  // namespace
}  // namespace is31sim::tests
