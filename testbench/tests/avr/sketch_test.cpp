#include <fstream>

#include "testbench/tests/avr/avr_fixture.h"

namespace is31sim::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct AvrSketch : avr_fixture {
  void SetUp() override {
    SKIP_WITHOUT(avr_simulator);
    SKIP_WITHOUT(arduino_avr_core);
  }

  // `setup` may use put(register, value) and page(number), with the chip lit.
  command_result lit(const std::string& setup, const std::string& options,
                     const std::string& mcu = "atmega328p") const {
    write("lit.ino",
          "#include <Wire.h>\n"
          "byte put(byte r, byte v) { Wire.beginTransmission(0x50); Wire.write(r); Wire.write(v);\n"
          "  return Wire.endTransmission(); }\n"
          "void page(byte p) { put(0xfe, 0xc5); put(0xfd, p); }\n"
          "volatile unsigned long heard; void hear() { heard = micros(); }\n"
          "void setup() { Serial.begin(115200); Wire.begin(); Wire.setClock(400000);\n"
          "  page(0); put(0, 1); page(1); put(0, 255); page(3); put(1, 255); put(0, 1);\n" +
              setup + "\n  Serial.flush(); exit(0); }\nvoid loop() {}\n");
    return sketch("lit.ino " + options, mcu);
  }
};

TEST_F(AvrSketch, TakesAsLongAsOnAnIndependentSimulator) {
  const auto result =
      sketch(source("testbench/tests/avr/update_time") + " --chip 3733@0x50 --for 80ms");
  // avr8js
  EXPECT_THAT(numbers_in(result), ElementsAre(within(3, 22690), within(3, 7500), within(3, 4480)));
  EXPECT_THAT(result.out, testing::ContainsRegex("flash [0-9]+ of 32768 bytes.*RAM [0-9]+ of"));
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(AvrSketch, GetsWiresCodesForNacksAndWaitsOutAStuckBus) {
  const auto result =
      lit("for (byte n = 0; n < 4; ++n) { delay(10); byte code = put(1, 9); Serial.println(code); }"
          "Serial.println(millis());",
          "--chip 3733@0x50 --at '5ms fault bus nack 1' --at '15ms fault bus nack 3'"
          " --at '35ms fault bus stuck 65ms'");
  EXPECT_THAT(numbers_in(result), ElementsAre(2, 3, 0, 0, within(2, 100)));
}

TEST_F(AvrSketch, NamesTheUsersLineThoughWireSendsFromAnInterrupt) {
  const auto result = lit("put(0xfd, 1);", "--chip 3733@0x50");
  EXPECT_THAT(result.out, testing::ContainsRegex(
                              "lit.ino:3: error: page-locked[^\n]*\n  called from lit.ino:8\n  F"));
  EXPECT_EQ(result.status, 1);
}

TEST_F(AvrSketch, FailsWhereWireWaitsForEver) {
  const auto result = lit("noInterrupts(); put(1, 9);", "--chip 3733@0x50 --json run.json");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(read("run.json"), testing::ContainsRegex("interrupts off.*called from lit.ino:8"));
}

TEST_F(AvrSketch, WorksSdbAndIsInterruptedByIntb) {
  write("board.toml", "[[chip]]\npart = '3733'\naddress = 0x50\ngpio = { SDB = 'A0', INTB = 2 }\n");
  for (const char* mcu : {"atmega328p", "atmega2560"}) {
    const auto result = lit(
        "pinMode(A0, OUTPUT); digitalWrite(A0, HIGH); pinMode(2, INPUT_PULLUP);"
        "attachInterrupt(digitalPinToInterrupt(2), hear, FALLING);"
        "put(0xf0, 1); put(1, 1); put(0, 5); unsigned long began = micros();"
        "Serial.println(digitalRead(2)); delay(10); Serial.println(heard - began);"
        "Serial.println(digitalRead(2));"
        "Wire.beginTransmission(0x50); Wire.write(0xf1); Wire.endTransmission(false);"
        "Wire.requestFrom(0x50, 1); Serial.println(Wire.read()); Serial.println(digitalRead(2));"
        "digitalWrite(A0, LOW);",
        "--board board.toml --at '0s fault u1 SW1.CS1 open'", mcu);
    // Two scans of 1.632 ms, after the one under way.
    EXPECT_THAT(numbers_in(result), ElementsAre(1, testing::DoubleNear(4080, 850), 0, 1, 1));
    EXPECT_THAT(result.out, HasSubstr("(hardware-shutdown)"));
  }
}

TEST_F(AvrSketch, IsWarnedOfAPinThatIsNeverAnOutput) {
  write("board.toml", "[[chip]]\npart = '3733'\naddress = 0x50\ngpio = { SDB = 4 }\n");
  EXPECT_THAT(lit("digitalWrite(4, HIGH);", "--board board.toml").out, HasSubstr("pin-undriven"));
  EXPECT_EQ(lit("pinMode(4, OUTPUT); digitalWrite(4, HIGH);", "--board board.toml --strict").status,
            0);
}

TEST_F(AvrSketch, RestartsInsideAByteAndAfterItsEnd) {
  const auto result =
      lit("Serial.println(MCUSR);",
          "--chip 3733@0x50 --at '300us fault mcu reset' --at '1s fault mcu reset' --for 1.1s"
          " --strict --record run.i2c");
  EXPECT_THAT(numbers_in(result), ElementsAre(3, 3));  // PORF and EXTRF
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_EQ(run("is31sim run run.i2c --expect 'u1 SW1.CS1 3.268mA'").status, 0);

  const auto refused = run("is31sim run run.i2c --at '0s fault mcu reset'");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("no microcontroller"));
}

TEST_F(AvrSketch, SharesItsBusWithTimedTransactions) {
  const auto result =
      sketch(source("testbench/tests/avr/update_time") +
             " --chip 3733@0x50 --device 24C02@0x57 --for 80ms --strict --bus-vcd bus.vcd"
             " --at '5ms w2@0x57 0x10 0x42' --at '70ms w1@0x57 0x10 r1' --json run.json"
             " --record run.i2c");
  EXPECT_EQ(result.status, 0) << result;
  EXPECT_THAT(read("run.i2c"), HasSubstr("\nw1@0x57 0x10 r1 # read: 0x42\n"));
  const auto replayed =
      run("is31sim replay bus.vcd --chip 3733@0x50 --device 24C02@0x57 --from-power-on --strict");
  EXPECT_EQ(replayed.status, 0) << replayed;
}

TEST_F(AvrSketch, DrawsABusThatReplaysAlike) {
  const std::string options = " --chip 3733@0x50 --strict --expect 'u1 SW1.CS1 3.268mA'";
  const auto result =
      lit("Wire.beginTransmission(0x50); Wire.write(0xf1); Wire.endTransmission(false);"
          "Wire.requestFrom(0x50, 1);",
          "--bus-vcd bus.vcd --record run.i2c" + options);
  EXPECT_EQ(result.status, 0) << result;
  for (const char* again : {"replay bus.vcd --from-power-on", "run run.i2c"}) {
    const auto replayed = run(std::string("is31sim ") + again + options);
    EXPECT_EQ(replayed.status, 0) << replayed;
    EXPECT_THAT(replayed.out, HasSubstr("11 transactions, 34 bytes"));
  }
}

TEST_F(AvrSketch, IsSweptAndSuggestsItsPart) {
  const auto swept = lit("", "--chip 3733@0x50 --sweep");
  EXPECT_THAT(swept.out, HasSubstr("30 bytes were lost in turn: 30 unnoticed"));
  EXPECT_THAT(swept.out, HasSubstr("at lit.ino:3"));
  EXPECT_THAT(lit("", "").out, HasSubstr("--chip IS31FL3733@0x50"));
}

TEST_F(AvrSketch, TheDriversManualHasItsTrueFlushTimes) {
  std::ostringstream manual;
  manual << std::ifstream(IS31SIM_SOURCE_DIR "/docs/reference/driver.md").rdbuf();
  const std::pair<const char*, const char*> parts[] = {
      {"3733, 3733B", "-DPART=is31fl3733 -DADDRESS=0x50 -DFASTEST=1e6 --chip 3733@0x50"},
      {"3737, 3737B", "-DPART=is31fl3737 -DADDRESS=0x50 -DFASTEST=1e6 --chip 3737@0x50"},
      {"3738", "-DPART=is32fl3738 -DADDRESS=0x50 -DFASTEST=1e6 --chip 3738@0x50"},
      {"3235A", "-DPART=is31fl3235a -DADDRESS=0x3c -DFASTEST=4e5 --chip 3235A@0x3c"}};
  for (const auto& [name, options] : parts) {
    const auto result = sketch(source("testbench/tests/avr/flush_time") + " --strict --lib " +
                               source("driver") + " " + options);
    EXPECT_EQ(result.status, 0) << result;
    const std::string start = std::string("| ") + name + " | Wire |";
    const std::size_t row = manual.str().find(start);
    ASSERT_NE(row, std::string::npos) << name << result;
    std::istringstream cells(manual.str().substr(row + start.size(), 40));
    std::vector<testing::Matcher<double>> stated;
    char bar = 0;
    for (double ms = 0; cells >> ms >> bar;) {
      stated.push_back(within(2, ms * 1000));
    }
    EXPECT_THAT(numbers_in(result), testing::ElementsAreArray(stated)) << name;
  }
}

}  // namespace
}  // namespace is31sim::tests
