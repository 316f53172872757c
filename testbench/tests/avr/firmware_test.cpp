#include "testbench/tests/avr/avr_fixture.h"

namespace is31sim::tests {
namespace {

using testing::HasSubstr;

const std::string printing = R"(
#ifndef UDR0
#define UDR0 UDR1
#define UCSR0A UCSR1A
#define UCSR0B UCSR1B
#endif
static void say(char c) { UCSR0B = 8; while (!(UCSR0A & 32)) {} UDR0 = c; }
static void show(uint8_t v) { say("0123456789abcdef"[v >> 4]); say("0123456789abcdef"[v & 15]); say(' '); }
)";

const std::string lighting = R"(
static void put(uint8_t r, uint8_t v) { start(); send(0xa0); send(r); send(v); stop(); }
static void page(uint8_t p) { put(0xfe, 0xc5); put(0xfd, p); }
static void light(void) { page(0); put(0, 1); page(1); put(0, 255); page(3); put(1, 255); put(0, 1); }
)";

struct Firmware : avr_fixture {
  command_result firmware(const std::string& rest) const {
    return run("is31sim firmware --chip 3733@0x50 --json run.json " + rest);
  }

  void expect_refusal(const std::string& rest, const std::string& cause) const {
    write("run.json", "kept");
    const auto result = firmware(rest);
    EXPECT_EQ(result.status, 2) << result;
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(read("run.json"), "kept");
  }
};

TEST_F(Firmware, GivesTheDatasheetsStatusCodesOnEveryProcessor) {
  for (const std::string mcu : {"atmega328p", "atmega32u4", "atmega2560", "at90usb1286"}) {
    compile(printing + R"(
      volatile uint8_t done;
      ISR(TWI_vect) { TWCR = _BV(TWEN); done = 1; }
      static void step(uint8_t bits) {
        done = 0; TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWIE) | bits;
        while (!done) {}
        show(TWSR);
      }
      static void send(uint8_t byte) { TWDR = byte; step(0); }
      int main(void) {
        sei(); TWBR = 3; TWSR = 1; show(TWSR);
        step(_BV(TWSTA)); send(0xa0); send(0xf1);
        step(_BV(TWSTA)); send(0xa1); step(_BV(TWEA)); step(0);
        step(_BV(TWSTO) | _BV(TWSTA)); send(0xa2); send(0);
        step(_BV(TWSTA)); send(0xa3);
        TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO); TWDR = 0; show(TWCR);
      })",
            mcu);
    const auto result = firmware("app.hex --mcu " + mcu);
    EXPECT_THAT(result.out, testing::StartsWith("f9 09 19 29 11 41 51 59 09 21 31 11 49 1c \n"));
    EXPECT_THAT(result.out, HasSubstr("400 kHz"));  // 16 MHz / (16 + 2 × 3 × 4)
    EXPECT_THAT(read("run.json"), HasSubstr("\"cpu\":\"" + mcu + '"'));
    EXPECT_THAT(firmware("app.elf --cpu-clock 8MHz").out, HasSubstr("200 kHz"));
  }
}

TEST_F(Firmware, BitBangsTheBus) {
  compile(printing + R"(
    #include <util/delay.h>
    static void line(uint8_t bit, uint8_t high) { DDRB = high ? DDRB & ~bit : DDRB | bit; _delay_us(5); }
    static void start(void) { line(2, 0); line(1, 0); }
    static void stop(void) { line(2, 0); line(1, 1); line(2, 1); }
    static uint8_t nacks;
    static void send(uint8_t byte) {
      for (uint8_t bit = 0x80; bit; bit >>= 1) { line(2, byte & bit); line(1, 1); line(1, 0); }
      line(2, 1); line(1, 1); nacks += PINB >> 1 & 1; line(1, 0);
    })" + lighting +
          "int main(void) { light(); show(nacks); start(); send(0xa2); stop(); show(nacks); }");
  write("board.toml", "[bus]\ngpio = { SCL = 'PB0', SDA = 9 }\n");
  const auto result = firmware("app.elf --board board.toml --expect 'u1 SW1.CS1 3.268mA'");
  EXPECT_THAT(result.out, testing::StartsWith("00 01 "));
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Firmware, FailsWithTheAddressOfACrash) {
  const std::pair<const char*, const char*> cases[] = {
      {"int main(void) { ((void (*)(void))0x3000)(); return 1; }", "jumps to 0x6000"},
      {"int main(void) { asm(\".word 0x0001\"); }", "0x0001 is no instruction"},
      {"int main(void) { *(volatile char*)0x9000 = 1; }", "writes to 0x9000"},
      {"volatile char c; int main(void) { main(); ++c; }", "stack has overflowed"},
      {"int main(void) { TCCR0B = TIMSK0 = 1; sei(); for (;;) {} }", "interrupt 16 is enabled"}};
  for (const auto& [code, cause] : cases) {
    compile(code);
    EXPECT_EQ(firmware("app.elf --allow never-lit").status, 1);
    EXPECT_THAT(read("run.json"), HasSubstr(cause));
    EXPECT_THAT(read("run.json"), HasSubstr("(PC 0x0"));
    EXPECT_THAT(read("run.json"), HasSubstr("app.c:3"));
    EXPECT_THAT(read("run.json"), testing::Not(HasSubstr("killed")));
  }
}

TEST_F(Firmware, KeepsTimeAsleepAndThroughAWatchdogReset) {
  compile(printing + R"(
    #include <avr/eeprom.h>
    #include <avr/sleep.h>
    #include <avr/wdt.h>
    uint8_t EEMEM stored = 0x42;
    int main(void) {
      const uint8_t cause = MCUSR;
      MCUSR = 0; wdt_disable(); show(cause); show(eeprom_read_byte(&stored));
      if (cause & _BV(PORF)) { wdt_enable(WDTO_1S); sei(); sleep_mode(); }
    })");
  const auto result = firmware("app.elf");
  EXPECT_THAT(result.out,
              testing::StartsWith("01 42 08 42 \napp.elf: 1.02"));  // 128 K cycles at 128 kHz
  EXPECT_THAT(result.out, HasSubstr("watchdog"));
}

TEST_F(Firmware, RefusesFilesThatItCannotRun) {
  compile("const char big[30000] __attribute__((progmem, used)) = {1}; int main(void) {}");
  run("head -c 300 app.elf >cut.elf; head -n 9 app.hex >cut.hex; head -c 100 app.hex >cut2.hex\n"
      "sed '2s/^:10/:10F/; 2s/.\\r$//' app.hex >bad.hex; : >empty.hex; cat app.hex app.hex "
      ">two.hex\n"
      "avr-objcopy -O binary app.elf app.bin; cat app.bin app.bin >big.bin\n"
      "avr-objcopy -I binary -O ihex big.bin big.hex\n"
      "printf '\\0\\x50\\0\\x20\\x41\\1\\0\\x08\\x43\\1\\0\\x08' >arm.bin; printf 'UF2\\nWQ]' "
      ">arm.uf2\n"
      "avr-objcopy -I binary -O ihex --change-addresses 0x8000000 arm.bin arm.hex\n"
      "cp app.elf arm.elf; printf '\\x28' | dd of=arm.elf bs=1 seek=18 conv=notrunc");
  expect_refusal("cut.elf", "cut short");
  expect_refusal("cut.hex", "cut.hex:9: the file is cut short");
  expect_refusal("cut2.hex", "cut2.hex:3: the record is cut short");
  expect_refusal("bad.hex", "bad.hex:2: the record's checksum");
  expect_refusal("two.hex", "joined");
  expect_refusal("empty.hex", "empty");
  expect_refusal("app.c", "no firmware");
  expect_refusal("app.bin", "raw flash");
  expect_refusal("big.hex", "too large");
  expect_refusal("missing.elf", "No such file");
  expect_refusal("/bin/sh", "is31sim exec");
  expect_refusal("app.elf --mcu atmega32u4", "it fits --mcu atmega328p");
  expect_refusal("app.hex --mcu atmega2560", "it fits --mcu atmega328p");
  expect_refusal("app.hex --mcu stm32f103", "not simulated");
  for (const char* arm : {"arm.bin", "arm.uf2", "arm.hex", "arm.elf"}) {
    expect_refusal(arm, "an ARM");
    expect_refusal(arm, "is31sim serve");
  }
  write("board.toml", "[bus]\ngpio = { SCL = 'PE0', SDA = 9 }\n");
  expect_refusal("app.elf --board board.toml", "'PE0'");
}

}  // namespace
}  // namespace is31sim::tests
