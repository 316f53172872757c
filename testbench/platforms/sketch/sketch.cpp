#include "testbench/platforms/sketch/sketch.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "testbench/platforms/arduino/cores.h"
#include "testbench/platforms/arduino/main/handover.h"
#include "testbench/platforms/sketch/builder.h"
#include "testbench/platforms/sketch/commands.h"
#include "testbench/session/console.h"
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

std::string define_option(const std::string& define) {
  if (define.empty() ||
      (std::isalpha(static_cast<unsigned char>(define[0])) == 0 && define[0] != '_')) {
    throw text::input_error(
        {"-D"}, fmt::format("{} names no macro; give NAME or NAME=VALUE", text::quote(define)));
  }
  return "-D" + define;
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
  toolchain tools{std::string(lines.front()), {}, {}};
  if (const char* chosen = std::getenv("IS31SIM_CXX"); chosen != nullptr && *chosen != '\0') {
    tools.compiler = chosen;
  } else if (access(tools.compiler.c_str(), X_OK) != 0) {
    tools.compiler = "c++";
  }
  for (auto line = lines.begin() + 1; line != lines.end(); ++line) {
    const std::string word(*line);
    tools.link_options.push_back(text::starts_with(word, "lib") ? session::installed_library(word)
                                                                : word);
  }
  return tools;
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
  options.insert(options.end(), {"-include", headers + "/is31sim/arduino_core.h", "-iquote",
                                 sketch.folder, "-I", headers});
  for (const library& each : sketch.libraries) {
    for (const std::string& folder : each.include_folders) {
      options.insert(options.end(), {"-I", folder});
    }
  }
  std::transform(wanted.defines.begin(), wanted.defines.end(), std::back_inserter(options),
                 define_option);
  return options;
}

// As short as the user would type them.
std::string with_short_paths(std::string message) {
  std::array<char, PATH_MAX> folder{};
  if (getcwd(folder.data(), folder.size()) == nullptr) {
    return message;
  }
  const std::string here = std::string(folder.data()) + "/";
  for (std::size_t at = 0; (at = message.find(here, at)) != std::string::npos;) {
    if (at == 0 || message[at - 1] == ' ' || message[at - 1] == '\n') {
      message.erase(at, here.size());
    } else {
      at += here.size();
    }
  }
  return message;
}

[[noreturn]] void refuse_build(const request& wanted, const arduino::core& core,
                               const std::string& errors) {
  const auto mentions = [&](const char* words) { return errors.find(words) != std::string::npos; };
  if (mentions("No space left on device")) {
    throw text::output_error("the disk of the sketch cache is full; set XDG_CACHE_HOME to another");
  }
  std::fputs(with_short_paths(errors).c_str(), stderr);
  std::string cause = fmt::format("it does not compile for {}{}", core.name,
                                  wanted.platform.empty() ? ", the default --platform" : "");
  if (mentions("No such file") || mentions("file not found")) {
    cause += "; give each library that it includes with --lib DIR";
  } else if (mentions("reference to `setup'") || mentions("reference to `loop'")) {
    cause += "; a sketch needs void setup() and void loop()";
  } else if (wanted.platform.empty()) {
    cause += "; if it is for another core, choose among " + platform_names();
  }
  throw text::input_error({wanted.path}, cause);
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
  if (wanted.platform.empty()) {
    const std::string remark =
        fmt::format("The platform is {} (default; see --platform), with a {}-byte Wire buffer.",
                    core.name, core.wire_buffer);
    setenv(arduino::sketch_remark_variable, remark.c_str(), 1);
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
  const built_program program = build(sketch, tools, cache);
  if (program.path.empty()) {
    refuse_build(wanted, core, program.errors);
  }
  for (const std::string& source : program.left_out) {
    session::warn(with_short_paths(text::printable(source)) +
                  " does not compile here; the sketch links without it");
  }

  hand_over(wanted, core, sketch, program);
  std::vector<std::string> words{program.path};
  words.insert(words.end(), options.begin(), options.end());
  replace_process(words);
}

}  // namespace is31sim::sketch
