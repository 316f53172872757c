#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

const std::string micropython_start = R"(from machine import I2C, Pin, Timer
import utime
i2c = I2C(0)
def put(page, register, *values):
    i2c.writeto_mem(0x50, 0xfe, b"\xc5")
    i2c.writeto_mem(0x50, 0xfd, bytes([page]))
    i2c.writeto_mem(0x50, register, bytes(values))
put(0, 0, 1); put(1, 0, 255); put(3, 0, 1, 255)
)";

struct Python : testing::Test, sandbox {
  command_result python(const std::string& code, const std::string& options = "") const {
    write("code.py", code);
    write("board.toml", "[[chip]]\npart = '3733'\naddress = 0x50\n" +
                            std::string(code.find("Pin(4") != std::string::npos ||
                                                code.find("GP4") != std::string::npos
                                            ? "gpio = { SDB = 4, INTB = 5 }\n"
                                            : ""));
    return run("is31sim python code.py --board board.toml " + options);
  }
};

TEST_F(Python, RunsCircuitPythonWithItsLibraryAndNamesTheLine) {
  write("lib/leds.py",
        "def send(bus: I2C, data: ReadableBuffer):\n    bus.writeto(0x50, data, start=1)\n");
  const auto result = python(R"(import board, digitalio, leds, time
sdb = digitalio.DigitalInOut(board.GP4)
sdb.switch_to_output(True)
i2c = board.I2C()
i2c.try_lock()
print(i2c.scan())
before = time.monotonic()
leds.send(i2c, b"-\xfd\x01")
print(round((time.monotonic() - before) * 1e5))
time.sleep(60)
)");
  EXPECT_THAT(result.out, testing::StartsWith("[80]\n30\n"));  // 3 bytes, START, STOP, a pause
  EXPECT_THAT(result.out,
              testing::ContainsRegex("lib/leds.py:2: error: page-locked.*called from code.py:8"));
  EXPECT_THAT(result.out, testing::HasSubstr("60.0"));
}

TEST_F(Python, RunsMicroPythonAndIdlesInAnEmptyLoop) {
  const auto result = python(micropython_start + "while True:\n    pass\n",
                             "--strict --expect 'u1 SW1.CS1 3.268mA'");
  EXPECT_EQ(result.status, 0) << result;
}

TEST_F(Python, InterruptsAtTheEndOfADetectionAndByATimer) {
  const auto result = python(micropython_start + R"(Pin(4, Pin.OUT, value=1)
Pin(5, Pin.IN).irq(lambda pin: print("INTB", (utime.ticks_us() - began) // 1000), Pin.IRQ_FALLING)
i2c.writeto_mem(0x50, 0xf0, b"\x01")
put(3, 1, 1); put(3, 0, 5)
began = utime.ticks_us()
Timer(mode=Timer.ONE_SHOT, period=20, callback=lambda _: print("timer", utime.ticks_us() - began))
utime.sleep_ms(30)
)",
                             "--at '0s fault u1 SW1.CS1 open'");
  // Two scans of 1.632 ms, after the one under way.
  EXPECT_THAT(result.out, testing::ContainsRegex("^INTB [34]\ntimer 2000[0-9]\n")) << result;
}

TEST_F(Python, RunsAsyncioOnSimulatedTime) {
  const auto result = python(micropython_start + R"(import uasyncio
async def main():
    await uasyncio.sleep_ms(50_000)
    print(utime.ticks_ms() // 1000)
uasyncio.run(main())
)");
  EXPECT_THAT(result.out, testing::StartsWith("50\n")) << result;
}

TEST_F(Python, RaisesTheBoardsErrors) {
  const std::string code = micropython_start + R"(utime.sleep_ms(10)
try:
    print(i2c.writeto(0x50, b"\x01\xff"))
except OSError as error:
    print(error.errno)
)";
  EXPECT_THAT(python(code, "--at '5ms fault bus nack 1'").out, testing::StartsWith("19\n"));
  EXPECT_THAT(python(code, "--at '5ms fault bus nack 3'").out, testing::StartsWith("1\n"));
  EXPECT_THAT(python(code, "--at '5ms fault bus stuck 1s'").out, testing::StartsWith("110\n"));
}

TEST_F(Python, StartsAgainAtAResetAndIsWarnedOfAnUndrivenPin) {
  const auto result = python(micropython_start + "Pin(4).on()\nprint(utime.ticks_ms())\n",
                             "--at '100us fault mcu reset' --at '5s fault mcu reset' --for 6s");
  EXPECT_THAT(result.out, testing::StartsWith("0\n0\ncode.py: 6 s")) << result;
  EXPECT_THAT(result.out, testing::HasSubstr("pin-undriven"));
}

TEST_F(Python, FailsAtAnUncaughtException) {
  const auto result = python("import board\nboard.I2C().writeto(0x50, b'')\n");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::ContainsRegex("RuntimeError:[^a-z]Function[^a-z]+requires"));
  EXPECT_THAT(result.out, testing::HasSubstr("code.py:2"));
  EXPECT_THAT(result.err, testing::Not(testing::HasSubstr("_is31sim")));
}

TEST_F(Python, RefusesAScriptThatCannotRun) {
  const auto result = python("import board\nif x = 1: pass\n");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, testing::HasSubstr("code.py:2: invalid syntax"));
  EXPECT_EQ(run("is31sim python missing.py").status, 2);
}

}  // namespace
}  // namespace is31sim::tests
