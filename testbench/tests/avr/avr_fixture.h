#pragma once

#include <gmock/gmock.h>

#include <sstream>

#include "testbench/tests/support/command.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {

struct avr_fixture : testing::Test, sandbox {
  void SetUp() override { SKIP_WITHOUT(avr_simulator); }

  static std::string source(const std::string& path) {
    return shell_word(IS31SIM_SOURCE_DIR "/" + path);
  }

  command_result sketch(const std::string& rest, const std::string& mcu = "atmega328p") const {
    return run("XDG_CACHE_HOME=" + shell_word(SKETCH_CACHE) + " is31sim sketch --mcu " + mcu + " " +
               rest);
  }

  // Makes app.elf and app.hex.
  void compile(const std::string& code, const std::string& mcu = "atmega328p") const {
    write("app.c", "#include <avr/interrupt.h>\n#include <avr/io.h>\n" + code);
    const command_result built = run("avr-gcc -mmcu=" + mcu +
                                     " -Os -g -DF_CPU=16000000 app.c -o app.elf &&"
                                     " avr-objcopy -O ihex app.elf app.hex");
    ASSERT_EQ(built.status, 0) << built;
  }

  // The numbers that the firmware printed before the summary.
  static std::vector<double> numbers_in(const command_result& result) {
    std::istringstream printed(result.out);
    std::vector<double> numbers;
    for (double number = 0; printed >> number;) {
      numbers.push_back(number);
    }
    return numbers;
  }

  static testing::Matcher<double> within(double percent, double value) {
    return testing::DoubleNear(value, value * percent / 100);
  }
};

}  // namespace is31sim::tests
