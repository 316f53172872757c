#include "testbench/platforms/sketch/build_steps.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <climits>
#include <cstdio>

#include "testbench/session/console.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

std::string define_option(const std::string& define) {
  if (define.empty() ||
      (std::isalpha(static_cast<unsigned char>(define[0])) == 0 && define[0] != '_')) {
    throw text::input_error(
        {"-D"}, fmt::format("{} names no macro; give NAME or NAME=VALUE", text::quote(define)));
  }
  return "-D" + define;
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

[[noreturn]] void refuse_build(const request& wanted, const std::string& errors,
                               const std::string& target, const std::string& advice) {
  const auto mentions = [&](const char* words) { return errors.find(words) != std::string::npos; };
  if (mentions("No space left on device")) {
    throw text::output_error("the disk of the sketch cache is full; set XDG_CACHE_HOME to another");
  }
  std::fputs(with_short_paths(errors).c_str(), stderr);
  std::string cause = "it does not compile for " + target;
  if (mentions("No such file") || mentions("file not found")) {
    cause += "; give each library that it includes with --lib DIR";
  } else if (mentions("reference to `setup'") || mentions("reference to `loop'")) {
    cause += "; a sketch needs void setup() and void loop()";
  } else if (mentions("not fit in region") || mentions("not within region")) {
    cause = "it is too large for " + target;
  } else {
    cause += advice;
  }
  throw text::input_error({wanted.path}, cause);
}

}  // namespace

void add_defines(const request& wanted, std::vector<std::string>& options) {
  std::transform(wanted.defines.begin(), wanted.defines.end(), std::back_inserter(options),
                 define_option);
}

void add_include_folders(const project& sketch, std::vector<std::string>& options) {
  options.insert(options.end(), {"-iquote", sketch.folder});
  for (const library& each : sketch.libraries) {
    for (const std::string& folder : each.include_folders) {
      options.insert(options.end(), {"-I", folder});
    }
  }
}

built_program build_or_refuse(const request& wanted, const project& sketch, const toolchain& tools,
                              const cache_folder& cache, const std::string& target,
                              const std::string& advice) {
  built_program program = build(sketch, tools, cache);
  if (program.path.empty()) {
    refuse_build(wanted, program.errors, target, advice);
  }
  for (const std::string& source : program.left_out) {
    session::warn(with_short_paths(text::printable(source)) +
                  " does not compile here; the sketch links without it");
  }
  return program;
}

}  // namespace is31sim::sketch
