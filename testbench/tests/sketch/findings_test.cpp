// The findings that need to know the firmware's pins or its platform.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

TEST(SketchFindings, NameAnUndrivenPinAndTheCoresWithRoom) {
  const sandbox box;
  box.write(
      "board.toml",
      "[[chip]]\npart = \"3733\"\naddress = 0x50\ngpio = { SDB = 4, IICRST = 5, INTB = 2 }\n");
  box.write("a.ino", R"(#include <Wire.h>
void put(int reg, int value) {
  Wire.beginTransmission(0x50), Wire.write(reg), Wire.write(value), Wire.endTransmission();
}
void setup() {
  digitalWrite(4, HIGH);
  pinMode(5, OUTPUT);
  Wire.begin();
  put(0xfe, 0xc5), put(0xfd, 3), put(0x00, 1);
}
void loop() { delay(100); }
)");
  const command_result result =
      box.run("XDG_CACHE_HOME=$PWD/cache is31sim sketch a.ino --board board.toml --json r.json");
  EXPECT_THAT(box.read("r.json"), AllOf(HasSubstr("SDB is wired to pin 4"), Not(HasSubstr("pin 5")),
                                        Not(HasSubstr("pin 2")), HasSubstr("32 bytes on avr"),
                                        HasSubstr("It fits on samd (256) and rp2040 (256).")))
      << result;

  box.write("a.i2c", "w2@0x50 0xfe 0xc5\nwait 1s\n");
  EXPECT_EQ(box.run("is31sim run a.i2c --board board.toml --strict").status, 0);
}

}  // namespace
}  // namespace is31sim::tests
