#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "testbench/cli/commands.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {
namespace {

struct command {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  int (*run)(session::command_line&);
};

constexpr command commands[] = {
    {"demo", "[NAME]", "Run a built-in program on the project's own driver", demo_command},
    {"run", "FILE.i2c...", "Run scenarios, each on a fresh board", run_command},
    {"replay", "CAPTURE", "Play a logic analyser's capture into the board", replay_command},
    {"sketch", "SKETCH.ino", "Compile an Arduino sketch, and run it", sketch_command},
    {"firmware", "FILE.elf", "Run an AVR's .elf or .hex on a simulated processor",
     firmware_command},
    {"qmk", "FOLDER...", "Check QMK keyboards: LED table, layout and current", qmk_command},
    {"exec", "-- COMMAND...", "Run a Linux program with the board behind /dev/i2c-1", exec_command},
    {"python", "SCRIPT.py", "Run CircuitPython or MicroPython code", python_command},
    {"serve", "-- COMMAND...", "Let another simulator be the bus master", serve_command},
    {"size", "", "Work out a board's currents, resistors and bus, with no firmware", size_command},
    {"parts", "[PART]", "List the parts, or one part's addresses", parts_command},
    {"rules", "[RULE]", "List the rules, or explain one", rules_command},
};

std::string overview() {
  std::string help =
      "Simulates Lumissil's I2C LED drivers, and judges the firmware that drives them.\n\n"
      "Usage: is31sim COMMAND [OPTIONS]\n\n";
  for (const command& each : commands) {
    help +=
        fmt::format("  {:22}{}\n", fmt::format("{} {}", each.name, each.operands), each.summary);
  }
  return help +
         "\n'is31sim COMMAND --help' lists a command's options; --version gives the version.\n"
         "Exit status: 0 passed, 1 failed, 2 bad input or usage, 3 could not finish.\n"
         "\nTo begin: is31sim demo --vcd demo.vcd\n";
}

[[noreturn]] void refuse_command(const std::string& word) {
  std::vector<std::string_view> names;
  for (const command& each : commands) {
    names.push_back(each.name);
  }
  std::string advice = text::did_you_mean(word, names);
  if (text::ends_with(text::lower_case(word), ".i2c")) {
    advice = fmt::format("did you mean 'is31sim run {}'?", text::printable(word));
  } else if (text::starts_with(word, "-")) {
    advice = "options go after the command: " + text::list_of(names);
  }
  throw text::input_error(fmt::format("there is no command {}; {}", text::quote(word), advice));
}

int dispatch(std::vector<std::string> words) {
  if (words.empty()) {
    session::warn("a command is missing.\n\n" + overview());
    return session::exit_status::bad_input;
  }
  if (words[0] == "help" && words.size() > 1) {
    words = {words[1], "--help"};
  }
  if (words[0] == "help" || words[0] == "--help" || words[0] == "-h") {
    session::print(overview());
    return session::exit_status::passed;
  }
  if (words[0] == "--version") {
    session::print("is31sim " IS31SIM_VERSION "\n");
    return session::exit_status::passed;
  }
  for (const command& each : commands) {
    if (each.name == words[0]) {
      session::command_line line("is31sim " + words[0], std::string(each.summary) + ".",
                                 {words.begin() + 1, words.end()});
      return each.run(line);
    }
  }
  refuse_command(words[0]);
}

}  // namespace
}  // namespace is31sim::cli

int main(int argc, char** argv) {
  return is31sim::session::exit_status_of([&] {
    return is31sim::cli::dispatch({argv + 1, argv + argc});
  });
}
