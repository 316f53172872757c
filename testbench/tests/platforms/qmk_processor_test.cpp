#include <gmock/gmock.h>

#include "testbench/platforms/qmk/processor/processor.h"

namespace is31sim::qmk {
namespace {

std::optional<std::uint32_t> clock_of(const char* name, const i2c_settings& settings = {}) {
  return bus_clock_of(processor_named(name), settings).hertz;
}

i2c_settings timingr(std::uint32_t sclh, std::uint32_t scll) { return {{}, {}, {}, 0, sclh, scll}; }

TEST(QmkClock, ClockSpeedCountsOnlyOnSomeProcessors) {
  i2c_settings settings;
  settings.i2c1_clock_speed = 250'000;
  for (const char* name :
       {"STM32F103", "STM32F401", "GD32VF103", "AT32F415", "MK20DX256", "WB32F3G71", "bluepill"}) {
    EXPECT_EQ(clock_of(name), 100'000U) << name;
    EXPECT_EQ(clock_of(name, settings), 250'000U) << name;
  }
  EXPECT_EQ(clock_of("kb2040"), 400'000U);
  EXPECT_EQ(clock_of("RP2040", settings), 250'000U);
  EXPECT_EQ(bus_clock_of(processor_named("RP2040"), settings).remark, "");
  for (const char* name : {"STM32F072", "proton_c", "STM32L432", "atmega32u4"}) {
    EXPECT_EQ(clock_of(name, settings), clock_of(name)) << name;
    EXPECT_THAT(bus_clock_of(processor_named(name), settings).remark,
                ::testing::StartsWith("I2C1_CLOCK_SPEED has no effect"));
  }
}

// The rates are those that QMK, Keychron and ST's reference manual give for these values.
TEST(QmkClock, TimingrGivesWhatItsAuthorsIntend) {
  EXPECT_NEAR(clock_of("STM32F303").value_or(0), 400'000, 1000);
  EXPECT_EQ(clock_of("STM32L432", timingr(15, 51)), 1'000'000U);
  EXPECT_EQ(clock_of("STM32F072", timingr(3, 9)), 400'000U);
}

TEST(QmkClock, AnAvrRoundsToItsDivider) {
  i2c_settings settings;
  EXPECT_EQ(clock_of("elite_c"), 400'000U);
  settings.f_scl = 350'000;
  EXPECT_EQ(clock_of("atmega32u4", settings), 16'000'000U / (16 + 2 * 14));
}

TEST(QmkClock, IsNotGuessed) {
  EXPECT_EQ(clock_of("STM32H723"), std::nullopt);
  EXPECT_EQ(clock_of("cortex-m4"), std::nullopt);
  i2c_settings settings;
  settings.has_own_input_clock = true;
  EXPECT_EQ(clock_of("STM32F072", settings), std::nullopt);
}

}  // namespace
}  // namespace is31sim::qmk
