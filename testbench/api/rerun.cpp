#include "testbench/api/rerun.h"

#include <fmt/format.h>
#include <unistd.h>
#include <wordexp.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <vector>

#include "testbench/session/call_stack.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::api {
namespace {

constexpr const char* variable = "IS31SIM_OPTIONS";

std::vector<std::string> shell_words(const char* text) {
  wordexp_t expanded{};
  if (wordexp(text, &expanded, WRDE_NOCMD) != 0) {
    throw text::input_error("its words cannot be told apart; quote them as for a shell");
  }
  std::vector<std::string> words(expanded.we_wordv, expanded.we_wordv + expanded.we_wordc);
  wordfree(&expanded);
  return words;
}

void number_outputs(session::common_options& options, int number) {
  for (std::string* path : {&options.vcd, &options.bus_vcd, &options.record, &options.json,
                            &options.junit, &options.html}) {
    if (!path->empty() && !session::is_stdout(*path) && !text::starts_with(*path, "/dev/")) {
      const std::size_t dot = path->find_last_of("./");
      const bool has_extension = dot != std::string::npos && (*path)[dot] == '.';
      path->insert(has_extension ? dot : path->size(), fmt::format("-{}", number));
    }
  }
}

session::common_options parse_environment() {
  session::common_options options = parse_options(std::getenv(variable));
  const bool judges = !options.expectations.empty() || !options.golden.empty() || options.sweep ||
                      options.strict || options.run_for;
  if (options.board || options.corners.size() > 1 || judges) {
    throw text::input_error(
        "a test has its own board, length and verdict; leave out --chip, --board, --for, "
        "--corner all, --expect, --strict, --golden and --sweep");
  }
  return options;
}

}  // namespace

session::common_options parse_options(const std::string& text) {
  session::command_line line("is31sim run", "The common options.", shell_words(text.c_str()));
  return session::parse_with_common_options(line);
}

bool environment_has_options() {
  const char* words = std::getenv(variable);
  return words != nullptr && *words != '\0';
}

session::common_options options_for_next_board() {
  static int boards = 0;
  session::common_options options = text::located({variable}, parse_environment);
  if (++boards > 1) {
    number_outputs(options, boards);
  }
  return options;
}

int jobs_in_environment() {
  return environment_has_options() ? text::located({variable}, parse_environment).jobs.value_or(1)
                                   : 1;
}

std::string rerun_command(const std::string& test_name) {
  std::string waveform = test_name + ".vcd";
  std::replace(waveform.begin(), waveform.end(), '/', '_');  // of a parameterised test
  std::array<char, PATH_MAX> folder{};
  return fmt::format("cd {} && {}={} {} {}",
                     text::shell_quote(getcwd(folder.data(), folder.size()) ? folder.data() : "."),
                     variable, text::shell_quote("--vcd " + waveform),
                     text::shell_quote(session::own_path()),
                     text::shell_quote("--gtest_filter=" + test_name));
}

}  // namespace is31sim::api
