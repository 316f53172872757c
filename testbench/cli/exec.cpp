#include <fmt/format.h>
#include <unistd.h>

#include <optional>
#include <string>

#include "testbench/cli/commands.h"
#include "testbench/platforms/linux/executable.h"
#include "testbench/platforms/linux/server.h"
#include "testbench/session/installation.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::cli {

int exec_command(session::command_line& line) {
  linux_exec::launch command;
  std::optional<int> bus_number;
  line.arguments("COMMAND", session::command_line::need::required, command.words,
                 "The program and its arguments, after --");
  line.option(
      "--bus-number", "N",
      [&bus_number](const std::string& word) {
        bus_number = text::parse_integer(word, 0, highest_bus_number, "a bus number");
      },
      "Put a one-bus board behind /dev/i2c-N (default 1)");
  line.flag("--raspberry-pi", command.as_raspberry_pi,
            "Fail transfers as a Raspberry Pi's controller does: a NACK is EREMOTEIO");
  const session::common_options options = session::parse_with_common_options(line);

  command.executable = linux_exec::find_servable(command.words.front());
  command.output_to_stderr = options.claims_stdout();
  command.library = session::installed_library("libis31sim_preload.so");
  if (access(command.library.c_str(), R_OK) != 0) {
    throw text::output_error(
        fmt::format("{} is missing; build or install is31sim again", text::quote(command.library)));
  }

  session::traffic_source source;
  for (const std::string& word : command.words) {
    source.name += (source.name.empty() ? "" : " ") + text::shell_quote(word);
    // Any word may name the script that is run.
    if (access(word.c_str(), F_OK) == 0) {
      source.inputs.push_back(word);
    }
  }
  source.inputs.push_back(command.executable);
  source.whole_program = true;
  source.reach = session::run_reach::host_and_input;
  source.default_limit = session::program_time_limit;
  source.play = [&command, bus_number](simulation& board, session::run_notes& notes) {
    command.buses = linux_exec::served_buses(board.board(), bus_number);
    linux_exec::serve(command, board, notes);
  };
  return session::run_sources(options, {source});
}

}  // namespace is31sim::cli
