// `is31sim demo` by itself, which scripts/run shows before it has built the other commands.
#include "testbench/cli/commands.h"
#include "testbench/session/session.h"

int main(int argc, char** argv) {
  return is31sim::session::exit_status_of([&] {
    is31sim::session::command_line line("is31sim demo", "", {argv + 1, argv + argc});
    return is31sim::cli::demo_command(line);
  });
}
