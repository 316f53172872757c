// Sketches on several buses, behind a switch, and with an EEPROM.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

// light() turns on one LED of SW1 on a 3733, in 28 bytes. By the datasheet it draws
// 840 V / 20 kOhm * 255/256 * PWM/256 / 12.75: 3.268 mA at PWM 255, and 1.282 mA at 100.
constexpr const char* helpers = R"(#include <Wire.h>
int put(TwoWire& bus, int address, std::initializer_list<uint8_t> bytes) {
  bus.beginTransmission(address);
  for (uint8_t byte : bytes) bus.write(byte);
  return bus.endTransmission();
}
void page(TwoWire& bus, uint8_t number) { put(bus, 0x50, {0xfe, 0xc5}); put(bus, 0x50, {0xfd, number}); }
void light(TwoWire& bus, uint8_t column, uint8_t level) {
  page(bus, 0); put(bus, 0x50, {0, uint8_t(1 << column)});
  page(bus, 3); put(bus, 0x50, {0, 1, 255});
  page(bus, 1); put(bus, 0x50, {column, level});
}
void loop() {}
)";

struct SketchBuses : ::testing::Test, sandbox {
  command_result sketch(const std::string& source, const std::string& options) const {
    write("a.ino", std::string{"#include <initializer_list>\n"} + helpers + source);
    return run("XDG_CACHE_HOME=$PWD/cache is31sim sketch a.ino --chip 3733@0x50" + options);
  }
};

TEST_F(SketchBuses, WireAndWire1DriveTwoChipsAtOneAddress) {
  const std::string source = R"(
void setup() {
  Wire.begin(); Wire.setClock(400000); Wire1.begin();
  Serial.printf("%u %u\n", Wire.getClock(), Wire1.getClock());
  light(Wire, 0, 255); light(Wire1, 1, 100);
})";
  const command_result apart = sketch(
      source,
      " --chip 3733@0x50,bus=1 --strict --expect 'u1 SW1.CS1 3.268mA' --expect 'u1 SW1.CS2 off' "
      "--expect 'u2 SW1.CS1 off' --expect 'u2 SW1.CS2 1.282mA'");
  EXPECT_EQ(apart.status, 0) << apart;
  EXPECT_THAT(apart.out, AllOf(StartsWith("400000 100000\n"), Not(HasSubstr("used I2C buses"))));

  const command_result shared = sketch(source, " --expect 'u1 SW1.CS2 1.282mA'");
  EXPECT_EQ(shared.status, 0) << shared;
  EXPECT_THAT(shared.out, HasSubstr("used I2C buses 0 and 1"));

  // Every byte of both buses is needed, and the sketch never looks at a status.
  EXPECT_THAT(sketch(source, " --chip 3733@0x50,bus=1 --sweep").out,
              HasSubstr("56 bytes were lost in turn: 56 unnoticed"));
}

// Before 5 ms the sketch sends 13 transactions of 3 bytes, and it never sends one again.
TEST_F(SketchBuses, ASweepOfAShortRunStillFindsWhatIsNeverRepaired) {
  const command_result result =
      run("is31sim sketch " IS31SIM_SOURCE_DIR
          "/examples/arduino/bar_graph --chip 3733@0x50 --for 5ms --sweep");
  EXPECT_EQ(result.status, 1) << result;
  EXPECT_THAT(result.out, HasSubstr("39 bytes were lost in turn: 39 unnoticed, 39 unrepaired"));
}

TEST_F(SketchBuses, ABrightnessIsSavedInAnEepromAndReadBack) {
  const command_result result =
      sketch(R"(
TwoWire bus(3);
void setup() {
  bus.begin();
  put(bus, 0x57, {0x10, 100});
  const unsigned long written = micros();
  while (put(bus, 0x57, {}) != 0) {}
  Serial.printf("ready after %lu ms\n", (micros() - written) / 1000);
  put(bus, 0x57, {0x10});
  bus.requestFrom(0x57, 1);
  light(bus, 0, bus.read());
})",
             ",bus=3 --device 24C02@0x57,bus=3 --device 24C02@0x57,bus=0,name=spare --platform "
             "esp32 --strict --expect 'u1 SW1.CS1 1.282mA'");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(result.out, StartsWith("ready after 5 ms\n"));
}

TEST_F(SketchBuses, ASwitchGivesEachChannelItsOwnPicture) {
  const command_result result =
      sketch(R"(
void setup() {
  Wire.begin();
  put(Wire, 0x70, {1 << 0}); light(Wire, 0, 255);
  put(Wire, 0x70, {1 << 5}); light(Wire, 1, 100);
})",
             ",via=mux.0 --chip 3733@0x50,via=mux.5 --device TCA9548A@0x70,name=mux --strict "
             "--expect 'u1 SW1.CS1 3.268mA' --expect 'u1 SW1.CS2 off' "
             "--expect 'u2 SW1.CS1 off' --expect 'u2 SW1.CS2 1.282mA'");
  EXPECT_EQ(result.status, 0) << result;
}

}  // namespace
}  // namespace is31sim::tests
