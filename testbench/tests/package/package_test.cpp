#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"
#include "testbench/tests/support/tools.h"

namespace is31sim::tests {
namespace {

using testing::HasSubstr;

// The archive and the .deb take facts about the libraries from dpkg.
constexpr optional_tool debians_libraries{"a build against Debian's libraries",
                                          R"sh(libraries=$(ldd "$(command -v is31sim)")
  ! grep -E 'lib(fmt|systemc|toml|zip)' <<<"$libraries" | grep -vE '=> (/usr)?/lib/' &&
    dpkg-query --status libsystemc-dev)sh"};

struct Package : testing::Test, sandbox {
  void expect_success(const std::string& script) const {
    const command_result result =
        run("set -e; export XDG_CACHE_HOME=$PWD/cache CMAKE_GENERATOR=Ninja CXX=" +
            shell_word(IS31SIM_COMPILER) + "; source=" + shell_word(IS31SIM_SOURCE_DIR) +
            "; build=" + shell_word(IS31SIM_BUILD_DIR) + "\n" + script);
    EXPECT_EQ(result.status, 0) << result;
  }

  // To a folder with a space in its name, after it was installed elsewhere.
  void install_and_move() const {
    expect_success(R"(cmake --install "$build" --prefix "$PWD/first"; mv first 'moved here')");
  }

  void write_driver_project(const std::string& how_to_find_it) const {
    write("firmware/CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(f CXX)\n" +
                                         how_to_find_it +
                                         "\nadd_library(f STATIC f.cpp)\n"
                                         "target_link_libraries(f is31sim::driver)\n");
    write("firmware/f.cpp",
          "#include <is31sim/driver.h>\n"
          "void f(is31::bus& i2c) { is31::is31fl3737 leds(i2c, 0x50); leds.begin(); }\n");
  }

  // For a target that has no SystemC and no C++ library.
  const std::string cross_compile =
      "cmake -S firmware -B out -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_CXX_COMPILER=avr-g++ "
      "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY -DCMAKE_CXX_STANDARD=11 ";
};

// The cheap form of scripts/check-archive.
struct Archive : Package {
  void SetUp() override {
    SKIP_WITHOUT(debians_libraries);
    expect_success(R"("$source/scripts/archive" "$build" .; mv is31sim-*.tar.gz is31sim.tar.gz
      export PYTHONPATH=$source/testbench/tests/qmk
      python3 -B "$source/testbench/tests/package/make_inputs.py" inputs)");
  }

  void use(const std::string& steps, const std::string& variables = "") const {
    expect_success(variables + R"( "$source/testbench/tests/package/use_archive.sh" )" + steps);
  }
};

TEST_F(Archive, RunsAndLinksWithItsOwnLibrariesAndHasTheirLicences) {
  use("unpack with_nothing with_compiler with_python with_cmake");
  use("without_compiler without_python", "IS31SIM_CXX=absent IS31SIM_PYTHON=absent");
  const std::string files = run("tar -tzf is31sim.tar.gz").out;
  for (const char* licence : {"libsystemc[^/]*/NOTICE", "libsystemc[^/]*/Apache-2.0",
                              "libfmt[^/]*/copyright", "libzip[^/]*/copyright"}) {
    EXPECT_THAT(files, testing::ContainsRegex(std::string("/licences/") + licence));
  }
  EXPECT_THAT(files, testing::Not(HasSubstr("libsimavr")));
}

TEST_F(Archive, HasTheAvrRunnerWithItsSourceButNotSimavr) {
  SKIP_WITHOUT(avr_simulator);
  use("unpack with_simavr");
  write("broken/libsimavr.so.2", "");
  use("without_simavr", "LD_LIBRARY_PATH=$PWD/broken");
  // With the command that its licence file gives.
  expect_success(R"(cd a\ folder*/share/doc/is31sim-avr; test -s GPL-3; cd source
    rm ../../../../lib/is31sim/is31sim-avr; sed -n '/ c++ /,$ { s/-O2/-O0/; p }' ../copyright | sh)");
  use("with_simavr");
}

TEST_F(Package, AMovedInstallationRunsEveryKindOfTraffic) {
  SKIP_WITHOUT(avr_simulator);
  SKIP_WITHOUT(arduino_avr_core);
  SKIP_WITHOUT(i2c_tools);
  install_and_move();
  expect_success(R"(
    PATH="$PWD/moved here/bin:$PATH"; examples="moved here/share/doc/is31sim/examples"
    is31sim --version
    is31sim demo
    is31sim run "$examples/scenarios/first-light.i2c"
    is31sim sketch "$examples/arduino/bar_graph" --board "$examples/arduino/board.toml" --for 1s
    driver="moved here/share/doc/is31sim/driver"
    is31sim sketch "$driver/examples/Breathe" --lib "$driver" --chip 3733@0x50 --for 1s
    is31sim sketch "$driver/examples/Breathe" --lib "$driver" --chip 3733@0x50 --for 1s --mcu atmega328p
    is31sim python "$examples/python/fade.py" --chip 3733@0x50
    is31sim exec --chip 3733@0x50 --expect 'u1 SW3.CS5 on' -- "$examples/linux/one_led.sh")");
}

TEST_F(Package, TheKeyboardBuildsAndPassesByFindPackage) {
  install_and_move();
  expect_success(R"(
    cmake -S "$source/examples/keyboard" -B out -DCMAKE_PREFIX_PATH="$PWD/moved here"
    cmake --build out; ctest --test-dir out --no-tests=error --output-on-failure)");
}

TEST_F(Package, EveryPlatformsExampleBuildsByItselfAndPasses) {
  install_and_move();
  expect_success(R"(
    for name in arduino boards qmk zephyr stm32 plain-c systemc scenarios gtest; do
      cmake -S "$source/examples/$name" -B $name -DCMAKE_PREFIX_PATH="$PWD/moved here"
      cmake --build $name; ctest --test-dir $name --no-tests=error --output-on-failure
    done)");
}

TEST_F(Package, TheDriverAloneCrossCompilesFromAnInstallation) {
  SKIP_WITHOUT(avr_compiler);
  install_and_move();
  write_driver_project("find_package(is31sim REQUIRED COMPONENTS driver)");
  expect_success(cross_compile + R"(-Dis31sim_DIR="$PWD/moved here/lib/cmake/is31sim"
    cmake --build out)");
}

TEST_F(Package, TheDriverAloneCrossCompilesByFetchContent) {
  SKIP_WITHOUT(avr_compiler);
  write_driver_project(
      "include(FetchContent)\nFetchContent_Declare(is31sim SOURCE_DIR ${TREE} SOURCE_SUBDIR driver)"
      "\nFetchContent_MakeAvailable(is31sim)");
  expect_success(cross_compile + R"(-DTREE="$source"; cmake --build out)");
}

TEST_F(Package, TheDebianPackageNamesWhatItNeeds) {
  SKIP_WITHOUT(debians_libraries);
  SKIP_WITHOUT(deb_tools);
  SKIP_WITHOUT(avr_simulator);
  expect_success(R"(cpack --config "$build/CPackConfig.cmake" -B "$PWD"
    dpkg-deb --extract is31sim_*.deb root; root/usr/bin/is31sim demo)");
  const std::string depends = run("dpkg-deb --field is31sim_*.deb Depends").out;
  for (const char* needed : {"g++", "libsystemc-dev", "libzip", "libyaml-cpp", "libfmt"}) {
    EXPECT_THAT(depends, HasSubstr(needed));
  }
  // Only the runner's own package has anything to do with simavr, which is GPL-3.
  EXPECT_THAT(depends, testing::Not(HasSubstr("simavr")));
  EXPECT_FALSE(has("root/usr/lib/is31sim/is31sim-avr"));
  EXPECT_THAT(run("dpkg-deb --field is31sim-avr_*.deb Depends").out, HasSubstr("libsimavr"));
}

}  // namespace
}  // namespace is31sim::tests
