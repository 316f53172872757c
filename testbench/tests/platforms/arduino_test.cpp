// The AVR core. The others are in programs/arduino_cores.cpp.
#include <Arduino.h>
#include <EEPROM.h>
#include <Wire.h>

#include "testbench/tests/platforms/wired_board.h"

namespace is31sim::tests {
namespace {

int edges = 0;
void count_edge() { ++edges; }

class Arduino : public wired_board {
 protected:
  Arduino() : wired_board("4", "2") {
    edges = 0;
    Wire.begin();
    Wire.setWireTimeout(0);
  }

  static uint8_t send(int address, int reg, int value, bool stop = true) {
    Wire.beginTransmission(address);
    Wire.write(reg);
    Wire.write(value);
    return Wire.endTransmission(stop);
  }
};

TEST_F(Arduino, WireStartsAt100KilohertzAndFollowsSetClockAndTwbr) {
  const auto one_write = [] { send(plain, first_pwm, 1); };
  EXPECT_EQ(time_of(one_write), clocks_for(2) * 10us);
  Wire.setClock(400000);
  EXPECT_EQ(time_of(one_write), clocks_for(2) * 2500ns);
  TWBR = 32;  // 16 MHz / (16 + 2 x 32)
  EXPECT_EQ(time_of(one_write), clocks_for(2) * 5us);
}

TEST_F(Arduino, WireDropsWhatItsBufferCannotHoldAndStillSucceeds) {
  const std::vector<uint8_t> bytes(40, 0);
  Wire.beginTransmission(matrix);
  EXPECT_EQ(Wire.write(bytes.data(), bytes.size()), 40U);
  EXPECT_EQ(Wire.write(0), 0U);
  EXPECT_EQ(Wire.endTransmission(), 0);
  EXPECT_EQ(bench.timing().bytes, 33);
  EXPECT_THAT(bench, HasFinding("buffer-overflow"));
}

TEST_F(Arduino, WireReadsAfterARepeatedStart) {
  send(matrix, lock, unlocked);
  EXPECT_EQ(Wire.requestFrom(matrix, 1, lock, 1, true), 1U);
  EXPECT_EQ(bench.timing().transactions, 2);
  EXPECT_EQ(Wire.available(), 1);
  EXPECT_EQ(Wire.peek(), unlocked);
  EXPECT_EQ(Wire.read(), unlocked);
  EXPECT_EQ(Wire.read(), -1);
  EXPECT_EQ(Wire.requestFrom(absent, 1), 0U);
}

TEST_F(Arduino, WireWaitsOutAStuckBusUnlessItHasATimeout) {
  bench.stick_bus(50ms);
  EXPECT_EQ(send(plain, first_pwm, 1), 0);
  EXPECT_GE(bench.now(), 50ms);
  Wire.setWireTimeout(3000);
  bench.stick_bus(50ms);
  EXPECT_EQ(send(plain, first_pwm, 1), 5);
  EXPECT_TRUE(Wire.getWireTimeoutFlag());
}

#ifdef WIRE_HAS_TIMEOUT
#error The AVR core does not define this, so code that it guards must not run here.
#endif

TEST_F(Arduino, AWireTimeoutCutsATransferShortOnlyWithAReset) {
  const auto fill = [](uint8_t level) {
    Wire.beginTransmission(plain);
    Wire.write(first_pwm);
    Wire.write(std::vector<uint8_t>(28, level).data(), 28);
    return Wire.endTransmission();
  };
  Wire.setWireTimeout(1000, false);
  EXPECT_EQ(fill(1), 5);
  Wire.setWireTimeout(1000, true);
  EXPECT_EQ(fill(2), 5);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 8), 2);
  EXPECT_EQ(plain_chip.peek(0, first_pwm + 9), 1);
}

TEST_F(Arduino, AReadInsideATransmissionLeavesItsBytes) {
  Wire.beginTransmission(plain);
  Wire.write(first_pwm);
  Wire.requestFrom(matrix, 1);
  Wire.write(9);
  Wire.endTransmission();
  EXPECT_EQ(plain_chip.peek(0, first_pwm), 9);
}

TEST_F(Arduino, WireNeedsInterrupts) {
  noInterrupts();
  EXPECT_THROW(send(plain, first_pwm, 1), std::runtime_error);
  interrupts();
  start_detecting_an_open_led();
  delay(5);
  const voidFuncPtr handler = [] {
    EXPECT_THROW(send(plain, first_pwm, 1), std::runtime_error);
    interrupts();
    send(plain, first_pwm, 2);
  };
  attachInterrupt(0, handler, LOW);
  delay(1);
  EXPECT_EQ(plain_chip.peek(0, first_pwm), 2);
}

TEST_F(Arduino, DelayMicrosecondsWraps) {
  EXPECT_EQ(time_of([] { delayMicroseconds(16383); }), 16383us);
  EXPECT_THAT(bench.summary(), ::testing::Not(HasSubstr("wraps")));
  EXPECT_EQ(time_of([] { delayMicroseconds(30000); }), 13616us);
  EXPECT_EQ(time_of([] { delayMicroseconds(70000); }), 4464us);
  EXPECT_THAT(bench.summary(), HasSubstr("delayMicroseconds(30000) wraps"));
}

TEST_F(Arduino, APinThatCannotInterruptAnUnoIsRemarkedOn) {
  attachInterrupt(digitalPinToInterrupt(3), count_edge, FALLING);
  EXPECT_THAT(bench.summary(), ::testing::Not(HasSubstr("Uno")));
  attachInterrupt(digitalPinToInterrupt(7), count_edge, FALLING);
  EXPECT_THAT(bench.summary(), HasSubstr("Pin 7 can interrupt here"));
}

TEST_F(Arduino, AnEightBitAddressIsCutAndExplained) {
  EXPECT_EQ(send(matrix << 1, lock, unlocked), 2);
  EXPECT_THAT(bench.summary(), HasSubstr("8-bit address 0xa0"));
}

TEST_F(Arduino, APinDrivesItsLatchOnlyAsAnOutput) {
  digitalWrite(4, LOW);
  EXPECT_FALSE(sdb_is_low());
  pinMode(4, OUTPUT);
  EXPECT_TRUE(sdb_is_low());
  digitalWrite(4, HIGH);
  EXPECT_FALSE(sdb_is_low());
}

TEST_F(Arduino, InterruptZeroIsPinTwoAndWaitsWhileMasked) {
  attachInterrupt(0, count_edge, FALLING);
  start_detecting_an_open_led();
  noInterrupts();
  delay(5);
  EXPECT_EQ(edges, 0);
  interrupts();
  EXPECT_EQ(edges, 1);
  EXPECT_EQ(digitalRead(2), LOW);
  release_intb();
  delay(1);
  EXPECT_EQ(edges, 1);
}

TEST_F(Arduino, ADetachedInterruptIsNotCalled) {
  attachInterrupt(digitalPinToInterrupt(2), count_edge, CHANGE);
  start_detecting_an_open_led();
  delay(5);
  detachInterrupt(digitalPinToInterrupt(2));
  release_intb();
  delay(1);
  EXPECT_EQ(edges, 1);
}

TEST_F(Arduino, PollingMillisGetsSomewhere) {
  while (millis() < 20) {
  }
  EXPECT_THAT(bench.now(), AllOf(Ge(20ms), Lt(21ms)));
}

TEST_F(Arduino, SerialBlocksOnceItsBufferIsFull) {
  Serial.begin(10000);  // a millisecond a byte
  const std::string returns(74, '\r');
  EXPECT_EQ(time_of([&] { Serial.print(returns.c_str()); }), 10ms);
  EXPECT_EQ(time_of([] { Serial.flush(); }), 64ms);
}

// Reads back what was printed to it.
class loopback : public Stream {
 public:
  size_t write(uint8_t value) override { return text.concat(static_cast<char>(value)) ? 1 : 0; }
  int available() override { return static_cast<int>(text.length()); }
  int peek() override { return text.isEmpty() ? -1 : text[0]; }
  int read() override {
    const int next = peek();
    text.remove(0, 1);
    return next;
  }

  String text;
};

TEST_F(Arduino, PrintFormatsAsItsReferenceShows) {
  loopback out;
  out.print(78, BIN);
  out.print(' ');
  out.print(78, HEX);
  out.print(F(" "));
  out.print(-1, HEX);
  out.print(" ");
  out.println(1.23456);
  out.print(1.23456, 4);
  out.printf(" %d", uint8_t{200});
  EXPECT_STREQ(out.text.c_str(), "1001110 4E FFFFFFFF 1.23\r\n1.2346 200");
}

TEST_F(Arduino, StreamParsesAndTimesOut) {
  loopback in;
  in.print("x=-12, y=3.5;rest\nmore");
  EXPECT_EQ(in.parseInt(), -12);
  EXPECT_FLOAT_EQ(in.parseFloat(), 3.5F);
  EXPECT_TRUE(in.find(';'));
  EXPECT_TRUE(in.readStringUntil('\n') == "rest");
  in.setTimeout(30);
  EXPECT_TRUE(in.readString() == "more");
  EXPECT_GE(bench.now(), 30ms);
}

TEST(ArduinoLanguage, StringsJoinSearchAndChange) {
  String text = "  LED " + String(255, HEX) + ':' + 7 + F(" on ");
  text.trim();
  EXPECT_STREQ(text.c_str(), "LED ff:7 on");
  EXPECT_EQ(text.indexOf('f'), 4);
  EXPECT_EQ(text.lastIndexOf("f"), 5);
  EXPECT_EQ(text.indexOf("x"), -1);
  EXPECT_EQ(text.substring(7).toInt(), 7);
  EXPECT_TRUE(text.startsWith("LED") && text.endsWith("on") &&
              text.equalsIgnoreCase("led FF:7 ON"));
  text.replace("f", "ff");
  text.remove(0, 4);
  text += text;
  EXPECT_STREQ(text.c_str(), "ffff:7 onffff:7 on");
  char cut[4];
  text.toCharArray(cut, sizeof cut, 3);
  EXPECT_STREQ(cut, "f:7");
}

TEST(ArduinoLanguage, ArithmeticAndFlash) {
  EXPECT_EQ(map(512, 0, 1023, 0, 255), 127);
  EXPECT_EQ(constrain(300, 0, 255), 255);
  EXPECT_EQ(min(uint8_t{200}, 300L), 200);
  EXPECT_EQ(word(B00010010, B110100), 0x1234);
  EXPECT_EQ(highByte(0x1234), 0x12);
  static const char* const names[] PROGMEM = {"red", "green"};
  EXPECT_EQ(pgm_read_word(&names[1]), reinterpret_cast<uintptr_t>(names[1]));
  static const uint8_t bytes[] PROGMEM = {0, 0x34, 0x12};
  EXPECT_EQ(pgm_read_word(bytes + 1), 0x1234);
}

TEST(ArduinoLanguage, EveryBoardStartsRandomAndEepromAfresh) {
  for (int turn = 0; turn < 2; ++turn) {
    board fresh;
    fresh.add(part::is31fl3733, 0x50);
    EXPECT_EQ(random(100000), 16807);  // avr-libc's first
    uint16_t stored = 0;
    EXPECT_EQ(EEPROM.get(2, stored), 0xffff);
    EEPROM.put(2, uint16_t{0x1234});
    EXPECT_EQ(EEPROM.read(3), 0x12);
  }
}

}  // namespace
}  // namespace is31sim::tests
