#include "testbench/platforms/sketch/avr_build.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <filesystem>

#include "testbench/platforms/sketch/build_steps.h"
#include "testbench/platforms/sketch/commands.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

std::string arduino_folder() {
  const char* chosen = std::getenv("IS31SIM_ARDUINO_AVR");
  const std::string folder =
      chosen != nullptr && *chosen != '\0' ? chosen : "/usr/share/arduino/hardware/arduino/avr";
  if (access((folder + "/cores/arduino/Arduino.h").c_str(), R_OK) != 0) {
    throw text::input_error(
        {"--mcu"}, fmt::format("there is no Arduino core in {}; install arduino-core-avr, or name "
                               "another folder in IS31SIM_ARDUINO_AVR",
                               text::printable(folder)));
  }
  return std::filesystem::canonical(folder);
}

// The options of the core's platform.txt and boards.txt, so that the code is what the IDE makes.
toolchain avr_toolchain(const request& wanted, const avr::mcu& mcu, double cpu_hz,
                        const std::string& arduino) {
  const std::string target = fmt::format("-mmcu={}", mcu.name);
  toolchain tools;
  tools.compiler = "avr-gcc";
  tools.cpp_options = {"-std=gnu++11", "-fpermissive", "-fno-exceptions", "-fno-threadsafe-statics",
                       "-Wno-error=narrowing"};
  // Debian's avr-gcc lacks the DECIMAL_DIG that the core's String needs.
  tools.compile_options = {target,
                           "-Os",
                           "-gdwarf-2",
                           "-w",
                           "-flto",
                           "-ffunction-sections",
                           "-fdata-sections",
                           "-DDECIMAL_DIG=9",
                           "-DARDUINO=10819",
                           "-DARDUINO_ARCH_AVR",
                           fmt::format("-DARDUINO_{}", mcu.arduino.macro),
                           fmt::format("-DF_CPU={:.0f}L", cpu_hz),
                           "-I" + arduino + "/cores/arduino",
                           fmt::format("-I{}/variants/{}", arduino, mcu.arduino.variant)};
  if (mcu.has_usb) {
    tools.compile_options.insert(
        tools.compile_options.end(),
        {"-DUSB_VID=0x2341", "-DUSB_PID=0x8036", "-DUSB_MANUFACTURER=\"Unknown\"",
         "-DUSB_PRODUCT=\"Arduino Leonardo\""});
  }
  add_defines(wanted, tools.compile_options);
  tools.link_options = {
      target, "-Os", "-gdwarf-2", "-w", "-flto", "-fuse-linker-plugin", "-Wl,--gc-sections"};
  return tools;
}

void run_or_refuse(std::deque<command>& steps) {
  std::vector<command*> all;
  all.reserve(steps.size());
  for (command& step : steps) {
    all.push_back(&step);
  }
  run_commands(all);
  for (const command& step : steps) {
    if (!step.succeeded) {
      const std::string errors = contents_of(step.log_file);
      std::fputs(errors.c_str(), stderr);
      const bool lacks_header = errors.find("No such file") != std::string::npos;
      throw text::input_error({"--mcu"}, fmt::format("the Arduino core does not compile{}",
                                                     lacks_header ? "; install avr-libc" : ""));
    }
  }
}

// An archive, which all sketches share. From one the linker takes only the interrupt handlers that
// a sketch needs.
std::string core_archive(const toolchain& tools, const std::string& core,
                         const std::string& recipe) {
  const cache_folder cache("avr-core-" + recipe);
  std::string archive = cache.file("core.a");
  const std::string stamp_file = cache.file("core.stamp");
  if (unchanged_inputs(stamp_file, recipe) && access(archive.c_str(), R_OK) == 0) {
    return archive;
  }
  std::remove(stamp_file.c_str());
  std::remove(archive.c_str());
  const auto started = std::chrono::system_clock::now();
  stamp made{recipe, {}};
  for (const auto& entry : std::filesystem::directory_iterator(core)) {
    if (entry.is_regular_file()) {
      made.inputs.insert(entry.path());
    }
  }
  std::deque<command> compile;
  std::deque<command> gather{{{"avr-gcc-ar", "rcs", archive}, cache.file("archive.log")}};
  for (const std::string& source : made.inputs) {
    if (text::ends_with(source, ".c") || text::ends_with(source, ".cpp") ||
        text::ends_with(source, ".S")) {
      const std::string object = cache.file(source.substr(core.size() + 1) + ".o");
      compile.push_back({compile_words(tools, source, object), object + ".log"});
      gather.front().words.push_back(object);
    }
  }
  run_or_refuse(compile);
  run_or_refuse(gather);
  write_stamp(stamp_file, made, started);
  return archive;
}

}  // namespace

built_program build_for_avr(const request& wanted, const avr::mcu& mcu, double cpu_hz) {
  if (!wanted.platform.empty() && !text::equal_ignoring_case(wanted.platform, "avr")) {
    throw text::input_error({"--platform"}, "with --mcu the core is avr");
  }
  if (mcu.arduino.variant.empty()) {
    throw text::input_error(
        {"--mcu"},
        fmt::format("the Arduino core has no board with an {}; build the sketch yourself, "
                    "and give its .elf to is31sim firmware",
                    mcu.name));
  }
  const std::string version = os::output_of({"avr-gcc", "--version"});
  if (version.empty()) {
    throw text::input_error({"--mcu"},
                            "cannot run avr-gcc; install gcc-avr, avr-libc and arduino-core-avr");
  }
  const std::string arduino = arduino_folder();
  const std::string core = arduino + "/cores/arduino";
  std::vector<std::string> libraries = wanted.library_folders;
  libraries.push_back(arduino + "/libraries");
  const project sketch = find_project(wanted.path, libraries, core);

  toolchain tools = avr_toolchain(wanted, mcu, cpu_hz, arduino);
  const std::string recipe = digest_of(version + text::pack(tools.compile_options));
  tools.link_options.insert(tools.link_options.end(), {core_archive(tools, core, recipe), "-lm"});
  add_include_folders(sketch, tools.compile_options);
  const cache_folder cache(
      stem_of(sketch.main_file).substr(0, 64) + "-" +
      digest_of(sketch.main_file + recipe + text::pack(tools.compile_options)));
  return build_or_refuse(wanted, sketch, tools, cache, fmt::format("an {}", mcu.name), "");
}

}  // namespace is31sim::sketch
