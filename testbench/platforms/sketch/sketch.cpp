#include "testbench/platforms/sketch/sketch.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/arduino/main/handover.h"
#include "testbench/platforms/sketch/build_steps.h"
#include "testbench/platforms/sketch/commands.h"
#include "testbench/session/installation.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

std::vector<std::string_view> core_names() {
  std::vector<std::string_view> names;
  for (const arduino::core& each : arduino::cores) {
    names.push_back(each.name);
  }
  return names;
}

const arduino::core& core_named(const std::string& name) {
  for (const arduino::core& each : arduino::cores) {
    if (name.empty() || text::equal_ignoring_case(name, each.name)) {
      return each;
    }
  }
  throw text::input_error({"--platform"},
                          fmt::format("there is no platform {}; {}", text::quote(name),
                                      text::did_you_mean(name, core_names())));
}

// The build writes the compiler on the first line, and then a link option a line.
toolchain installed_toolchain() {
  const std::string path = session::installed_library("sketch.link");
  const std::string contents = contents_of(path);
  if (contents.empty()) {
    throw text::input_error(
        {path}, "this file of is31sim is missing; keep bin/, lib/ and include/ together");
  }
  const std::vector<std::string_view> lines = text::split(text::trim(contents), '\n');
  toolchain tools{std::string(lines.front()),
                  {},
                  {"-std=gnu++17", "-fpermissive", "-Wno-narrowing", "-Wno-register"},
                  {}};
  if (const char* chosen = std::getenv("IS31SIM_CXX"); chosen != nullptr && *chosen != '\0') {
    tools.compiler = chosen;
  } else if (access(tools.compiler.c_str(), X_OK) != 0) {
    tools.compiler = "c++";
  }
  if (tools.compiler.find("clang") != std::string::npos) {
    tools.cpp_options.emplace_back("-fno-strict-return");  // arduino_core.h sees to g++
  }
  for (auto line = lines.begin() + 1; line != lines.end(); ++line) {
    const std::string word(*line);
    tools.link_options.push_back(text::starts_with(word, "lib") ? session::installed_library(word)
                                                                : word);
  }
  return tools;
}

// The archive keeps SystemC and the like beside our own libraries. The program finds them by a
// link in its own folder, since a search path cannot hold every name that a folder may have.
void link_installed_libraries(const cache_folder& cache, toolchain& tools) {
  std::error_code already_there;
  std::filesystem::create_directory_symlink(session::installed_library(""), cache.file("libraries"),
                                            already_there);
  tools.link_options.emplace_back("-Wl,-rpath,$ORIGIN/libraries");
}

std::vector<std::string> compile_options_for(const request& wanted, const arduino::core& core,
                                             const project& sketch) {
  // Unoptimised code keeps every call's line, and forgives a missing `return` or `volatile` as
  // small boards' compilers tend to. The Arduino IDE shows no warnings either. With DWARF 5,
  // addr2line can name the joined source instead of the tab.
  std::vector<std::string> options{"-O0",
                                   "-gdwarf-4",
                                   "-g1",
                                   "-w",
                                   "-fvisibility=hidden",
                                   "-ffunction-sections",
                                   "-fdata-sections"};
  options.push_back(core.id == arduino::core_id::avr ? "-fsigned-char" : "-funsigned-char");
  options.push_back("-DIS31SIM_CORE_" + text::upper_case(core.name));
  const std::string headers = session::installed_headers("arduino");
  options.insert(options.end(), {"-include", headers + "/is31sim/arduino_core.h", "-I", headers});
  add_include_folders(sketch, options);
  add_defines(wanted, options);
  return options;
}

void hand_over(const request& wanted, const arduino::core& core, const project& sketch,
               const built_program& program) {
  std::string files = wanted.path + "\n";
  for (const tab& each : sketch.tabs) {
    files += each.path + "\n";
  }
  for (const std::string& input : program.inputs) {
    files += text::starts_with(input, session::installed_headers("")) ? "" : input + "\n";
  }
  setenv(arduino::sketch_files_variable, files.c_str(), 1);
  std::string remark;
  if (wanted.platform.empty()) {
    remark =
        fmt::format("The platform is {} (default; see --platform), with a {}-byte Wire buffer. ",
                    core.name, core.wire_buffer);
  }
  if (core.id == arduino::core_id::avr) {
    remark += "For true times, --mcu atmega328p simulates the processor too.";
  }
  if (!remark.empty()) {
    setenv(arduino::sketch_remark_variable, std::string(text::trim(remark)).c_str(), 1);
  }
}

}  // namespace

std::string platform_names() { return text::list_of(core_names()); }

void run(const request& wanted, const std::vector<std::string>& options) {
  const arduino::core& core = core_named(wanted.platform);
  const project sketch =
      find_project(wanted.path, wanted.library_folders, session::installed_headers("arduino"));
  toolchain tools = installed_toolchain();
  tools.compile_options = compile_options_for(wanted, core, sketch);

  const cache_folder cache(stem_of(sketch.main_file).substr(0, 64) + "-" +
                           digest_of(sketch.main_file + text::pack(tools.compile_options)));
  link_installed_libraries(cache, tools);
  const bool is_default = wanted.platform.empty();
  const built_program program = build_or_refuse(
      wanted, sketch, tools, cache,
      std::string(core.name) + (is_default ? ", the default --platform" : ""),
      is_default ? "; if it is for another core, choose among " + platform_names() : "");

  hand_over(wanted, core, sketch, program);
  std::vector<std::string> words{program.path};
  words.insert(words.end(), options.begin(), options.end());
  replace_process(words);
}

}  // namespace is31sim::sketch
