// The driver as others build it: alone, for microcontrollers, and with calls that must not compile.
#include <gmock/gmock.h>

#include <sstream>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

using testing::HasSubstr;

const std::string project_root = IS31SIM_SOURCE_DIR;

bool has_cross_compilers(const sandbox& folder) {
  return folder.run("command -v avr-g++ && command -v arm-none-eabi-g++").status == 0;
}

command_result compile_call(const std::string& part, const std::string& call) {
  const sandbox folder;
  folder.write("call.cpp", "#include <is31sim/driver.h>\nusing namespace is31;\nvoid call(" + part +
                               "& leds, output_pin& pin) { leds." + call + "; }\n");
  return folder.run("c++ -std=c++11 -fsyntax-only call.cpp -I" +
                    shell_word(project_root + "/driver/include"));
}

TEST(DriverBuild, AFeatureThatThePartLacksDoesNotCompile) {
  struct feature {
    std::string call, part_with, part_without, complaint;
  };
  const std::string pfs = "set_pwm_frequency(matrix_pwm::khz_26_7)";
  for (const feature& each : std::vector<feature>{
           {pfs, "is31fl3733b", "is31fl3733", "only the 3733B and 3737B"},
           {pfs, "is31fl3737b", "is31fl3737", "only the 3733B and 3737B"},
           {pfs, "is31fl3737b", "is32fl3738", "only the 3733B and 3737B"},
           {"reset_interface(pin)", "is31fl3737", "is32fl3738", "no IICRST pin"},
           {"address(strap::gnd)", "is31fl3737", "is31fl3733", "two address pins"},
           {"address(strap::gnd, strap::vcc)", "is31fl3733", "is32fl3738", "one address pin"},
           {"set_deghost(resistor::k1, resistor::k2)", "is31fl3733", "is31fl3733b", "resistor"},
           {"stop_breathing()", "is32fl3738", "is31fl3235a", "stop_breathing"},
           {"set_scale(1, current_scale::half)", "is31fl3235a", "is31fl3733", "set_scale"},
       }) {
    EXPECT_EQ(compile_call(each.part_with, each.call).status, 0) << each.call;
    const command_result refused = compile_call(each.part_without, each.call);
    EXPECT_NE(refused.status, 0) << each.call;
    EXPECT_THAT(refused.err, HasSubstr(each.complaint));
  }
}

// The script links with libgcc alone, so a use of the heap or the C++ library fails it.
TEST(DriverBuild, SetUpDrawAndFlushTakeUnder2KbOnAvrAndCortexM0) {
  const sandbox folder;
  if (!has_cross_compilers(folder)) {
    GTEST_SKIP() << "needs avr-g++ and arm-none-eabi-g++";
  }
  const command_result sizes = folder.run(shell_word(project_root + "/scripts/driver-size") +
                                          " | awk -F'|' '/flush/ { print $3, $4, $5, $6 }'");
  ASSERT_EQ(sizes.err, "");
  std::istringstream table(sizes.out);
  int rows = 0;
  int large_objects = 0;
  for (int avr = 0, avr_ram = 0, arm = 0, arm_ram = 0; table >> avr >> avr_ram >> arm >> arm_ram;
       ++rows) {
    EXPECT_THAT((std::vector{avr, arm}),
                testing::Each(testing::AllOf(testing::Gt(0), testing::Lt(2048))));
    EXPECT_LE(avr, 1900);
    large_objects += std::max(avr_ram, arm_ram) >= 400 ? 1 : 0;
  }
  EXPECT_EQ(rows, 9);
  EXPECT_EQ(large_objects, 1);  // the 3741, with two bytes for each of 351 LEDs
}

TEST(DriverBuild, TheFolderAloneCrossCompilesUnderCMake) {
  const sandbox folder;
  if (!has_cross_compilers(folder)) {
    GTEST_SKIP() << "needs avr-g++ and arm-none-eabi-g++";
  }
  folder.write("CMakeLists.txt", R"(
cmake_minimum_required(VERSION 3.18)
project(firmware CXX)
include(FetchContent)
FetchContent_Declare(is31sim SOURCE_DIR ${CMAKE_SOURCE_DIR}/fetched SOURCE_SUBDIR driver)
FetchContent_MakeAvailable(is31sim)
add_library(firmware STATIC firmware/firmware.cpp)
target_compile_definitions(firmware PRIVATE USE=2 PART=is31fl3737b)
target_link_libraries(firmware PRIVATE is31sim::driver)
)");
  const command_result built = folder.run("root=" + shell_word(project_root) + R"(
    mkdir fetched && cp -r "$root/driver" fetched && cp -r "$root/testbench/tests/driver/firmware" . &&
    cmake -B build -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
      -DCMAKE_CXX_COMPILER=avr-g++ -DCMAKE_CXX_FLAGS=-mmcu=atmega328p &&
    cmake --build build)");
  EXPECT_EQ(built.status, 0) << built;
}

TEST(DriverBuild, AnIgnoredStatusWarnsOnRequestAndInNewCalls) {
  const sandbox folder;
  folder.write("old.cpp",
               "#include <is31sim/driver.h>\nvoid f(is31::is31fl3733& c) { c.flush(); }\n");
  folder.write("new.cpp",
               "#include <is31sim/driver.h>\nvoid f(is31::panel_base& p) { p.flush(); }\n");
  folder.write("new.c", "#include <is31sim/driver_c.h>\nvoid f(is31_chip* c) { is31_flush(c); }\n");
  const auto warnings = [&](const std::string& command) {
    return folder
        .run(command + " -c -Wall -Wpedantic -I" + shell_word(project_root + "/driver/include"))
        .err;
  };
  EXPECT_EQ(warnings("c++ -std=c++11 old.cpp"), "");
  for (const char* command : {"c++ -std=c++11 old.cpp -DIS31_CHECK_STATUS",
                              "c++ -std=c++11 new.cpp", "cc -std=c99 new.c"}) {
    EXPECT_THAT(warnings(command), HasSubstr("-Wunused-result")) << command;
  }
}

// Linked by the C compiler, so with no C++ library.
TEST(DriverBuild, TheCInterfaceLinksIntoCFirmwareForAnAvr) {
  const sandbox folder;
  if (!has_cross_compilers(folder)) {
    GTEST_SKIP() << "needs avr-g++ and arm-none-eabi-g++";
  }
  const command_result built = folder.run("root=" + shell_word(project_root) + R"(
    flags="-mmcu=atmega32u4 -Os -Wall -Wextra -Werror -ffunction-sections -fdata-sections"
    flags+=" -DIS31_PARTS=IS31_3733"
    avr-g++ $flags -std=c++11 -I"$root/driver/include" -c "$root/driver/c/is31_driver.cpp" &&
    avr-gcc $flags -std=c99 -I"$root/driver/include" -Wl,--gc-sections is31_driver.o \
      "$root/testbench/tests/driver/firmware/firmware.c" && avr-size a.out | awk 'NR == 2 { print $1 + $2 }')");
  ASSERT_EQ(built.status, 0) << built;
  EXPECT_THAT(std::stoi(built.out), testing::AllOf(testing::Gt(1500), testing::Lt(2700)));
}

// Adafruit's library is not ours to ship, so this has only the members that the canvas uses.
TEST(DriverBuild, TheGfxCanvasTurnsAndWidensWhatIsDrawn) {
  const sandbox folder;
  folder.write("gfx/Adafruit_GFX.h", R"(#pragma once
#include <stdint.h>
struct Adafruit_GFX {
  Adafruit_GFX(int16_t columns, int16_t rows) : WIDTH(columns), HEIGHT(rows) {}
  virtual void drawPixel(int16_t, int16_t, uint16_t) = 0;
  virtual void fillScreen(uint16_t) = 0;
  int16_t width() const { return turns % 2 ? HEIGHT : WIDTH; }
  int16_t height() const { return turns % 2 ? WIDTH : HEIGHT; }
  uint8_t getRotation() const { return turns; }
  int16_t WIDTH, HEIGHT;
  uint8_t turns = 1;
};)");
  folder.write("canvas.ino", R"(#include <is31sim_gfx.h>
IS31_PIXEL_TABLE(table) = {{0, 0, 0, {1, 1}, {2, 1}, {3, 1}}, {4, 1, 0, {1, 2}, {2, 2}, {3, 2}}};
is31::wire_bus bus;
is31::is31fl3733 leds(bus, 0x50);
is31::panel_chip chips[] = {leds};
is31::panel<2> screen(chips, table);
is31::gfx_canvas canvas(screen);
void setup() {
  Wire.begin();
  leds.begin();
  canvas.fillScreen(canvas.color565(0, 0, 255));
  canvas.drawPixel(1, 0, canvas.color565(255, 0, 0));
  (void)screen.flush();
}
void loop() { delay(100); })");
  const command_result run = folder.run("lib=" + shell_word(project_root + "/driver") + R"(
    XDG_CACHE_HOME=$PWD is31sim sketch canvas.ino --lib "$lib" --lib gfx --chip 3733@0x50 --for 1s \
      --expect 'u1 SW3.CS1 3.268mA' --expect 'u1 SW1.CS2 3.268mA' --expect 'u1 SW3.CS2 off')");
  EXPECT_EQ(run.status, 0) << run;
}

TEST(DriverBuild, TheRainbowExampleKeepsItsBudget) {
  const sandbox folder;
  const command_result run = folder.run("lib=" + shell_word(project_root + "/driver") + R"(
    XDG_CACHE_HOME=$PWD is31sim sketch "$lib/examples/Rainbow/Rainbow.ino" --lib "$lib" \
      --chip 3733@0x50 --budget 150mA --current max --for 200ms --strict --expect 'board max > 140mA')");
  EXPECT_EQ(run.status, 0) << run;
}

TEST(DriverBuild, TheArduinoExampleRunsCleanOnASmallAndALargeWireBuffer) {
  const sandbox folder;
  const std::string variables = "lib=" + shell_word(project_root + "/driver") + " platform=";
  for (const char* platform : {"avr", "rp2040"}) {
    const command_result run = folder.run(variables + platform + R"(
      XDG_CACHE_HOME=$PWD is31sim sketch "$lib/examples/Breathe/Breathe.ino" --lib "$lib" \
        --platform $platform --chip 3733@0x50 --for 1s --strict \
        --expect 'u1 SW1.CS16 1.64mA')");
    EXPECT_EQ(run.status, 0) << run;
  }
}

}  // namespace
}  // namespace is31sim::tests
