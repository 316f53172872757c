#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

#include "testbench/cli/clients/client_source.h"
#include "testbench/cli/commands.h"
#include "testbench/session/installation.h"
#include "testbench/session/session.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {
namespace {

bool is_directory(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

// A folder stands for the board's drive.
std::string main_script(const std::string& path) {
  if (!is_directory(path)) {
    if (path == "-") {
      throw text::input_error({path}, "the script must be a file");
    }
    std::string_view first_line;
    text::line_reader(path).next(first_line);  // refuses what is missing, or is no text
    return path;
  }
  for (const char* name : {"/code.py", "/main.py"}) {
    if (access((path + name).c_str(), R_OK) == 0) {
      return path + name;
    }
  }
  throw text::input_error({path}, "this folder has no code.py or main.py; name the script");
}

// As with a sketch that does not compile, no run is made and no file is touched.
void check_syntax(const std::string& interpreter, const std::string& script) {
  constexpr const char* checker = R"(import sys
try: compile(open(sys.argv[1], encoding="utf-8-sig", errors="replace").read(), "", "exec"); print("0")
except SyntaxError as error: print(error.lineno or 0, error.msg)
except ValueError: print("0 it is not UTF-8 text"))";
  const std::string verdict = os::output_of({interpreter, "-Ic", checker, script});
  if (verdict.empty()) {
    throw text::input_error(
        fmt::format("cannot run {}; install python3, or name another in IS31SIM_PYTHON",
                    text::quote(interpreter)));
  }
  if (const std::size_t blank = verdict.find(' '); blank != std::string::npos) {
    throw text::input_error({script, std::atoi(verdict.c_str())},
                            text::printable(text::trim(verdict.substr(blank))));
  }
}

std::vector<std::string> wiring_options(const simulation& board) {
  std::vector<std::string> words;
  for (const bus_spec& bus : board.buses()) {
    words.insert(bus.number == board.board().default_bus() ? words.begin() : words.end(),
                 fmt::format("--bus={},{:.0f},{}", bus.number, bus.clock_hz.value_or(0),
                             bus.overhead.count()));
  }
  const auto add_pin = [&](const std::string& name) {
    if (!name.empty()) {
      words.push_back("--pin=" + name);
    }
  };
  for (const bus_spec& bus : board.buses()) {
    add_pin(bus.scl_gpio);
    add_pin(bus.sda_gpio);
  }
  for (const chip_spec& chip : board.board().chips) {
    add_pin(chip.sdb_gpio);
    add_pin(chip.iicrst_gpio);
    add_pin(chip.intb_gpio);
  }
  return words;
}

}  // namespace

int python_command(session::command_line& line) {
  serve::client wanted;
  std::vector<std::string> libraries;
  line.argument("SCRIPT", session::command_line::need::required, wanted.name,
                "CircuitPython or MicroPython code, or a folder with code.py or main.py");
  line.repeated("--lib", "DIR", libraries, "A folder to import from, besides the script's lib/");
  clients::declare_timeout(line, wanted);
  const session::common_options options = session::parse_with_common_options(line);

  wanted.has_gpio = true;
  wanted.name = main_script(wanted.name);
  const char* chosen = std::getenv("IS31SIM_PYTHON");
  std::vector<std::string> words{chosen != nullptr && *chosen != '\0' ? chosen : "python3", "-BEsu",
                                 session::installed_library("python/_is31sim_main.py")};
  check_syntax(words.front(), wanted.name);
  for (const std::string& folder : libraries) {
    if (!is_directory(folder)) {
      throw text::input_error({"--lib"}, text::quote(folder) + " is not a folder");
    }
    words.push_back("--lib=" + folder);
  }
  if (clients::resets_mcu(options)) {
    words.emplace_back("--stay");
  }
  wanted.command = [words, script = wanted.name](const simulation& board) {
    std::vector<std::string> all = wiring_options(board);
    all.insert(all.begin(), words.begin(), words.end());
    all.push_back("--script=" + script);
    return all;
  };
  session::traffic_source source = clients::client_source(wanted, options);
  source.inputs = {wanted.name};
  return session::run_sources(options, {source});
}

}  // namespace is31sim::cli
