// Tools that only some tests need. `scripts/test --all` installs them.
#pragma once

#include <gtest/gtest.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {

struct optional_tool {
  const char* name;
  const char* probe;  // a script that succeeds if the tool is there

  bool is_installed() const { return sandbox().run(probe).status == 0; }
};

inline constexpr optional_tool avr_compiler{"avr-gcc", "command -v avr-gcc"};
inline constexpr optional_tool avr_simulator{
    "avr-gcc and simavr",
    R"sh(command -v avr-gcc && test -x "$(dirname "$(command -v is31sim)")/../lib/is31sim/is31sim-avr")sh"};
inline constexpr optional_tool arduino_avr_core{
    "arduino-core-avr",
    R"(test -d "${IS31SIM_ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr}/cores")"};
inline constexpr optional_tool deb_tools{"dpkg-dev and file",
                                         "command -v dpkg-shlibdeps && command -v file"};
inline constexpr optional_tool gtkwave_and_xvfb{"gtkwave and xvfb",
                                                "command -v gtkwave && command -v xvfb-run"};
inline constexpr optional_tool vcd2fst{"gtkwave", "command -v vcd2fst"};
inline constexpr optional_tool i2c_tools{"i2c-tools", "test -x /usr/sbin/i2cset"};
inline constexpr optional_tool sigrok{"sigrok-cli", "command -v sigrok-cli"};
inline constexpr optional_tool smbus2{"python3-smbus2", "/usr/bin/python3 -c 'import smbus2'"};

}  // namespace is31sim::tests

#define SKIP_WITHOUT(tool)    \
  if (!(tool).is_installed()) \
  GTEST_SKIP() << "needs " << (tool).name
