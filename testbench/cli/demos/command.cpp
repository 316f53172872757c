#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "testbench/cli/commands.h"
#include "testbench/cli/demos/demos.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {
namespace {

const demos::demo& find_demo(const std::string& name) {
  std::vector<std::string_view> names;
  for (const demos::demo& each : demos::all()) {
    if (name.empty() || text::equal_ignoring_case(each.name, name)) {
      return each;
    }
    names.push_back(each.name);
  }
  throw text::input_error(
      fmt::format("there is no demo {}; {}", text::quote(name), text::did_you_mean(name, names)));
}

}  // namespace

int demo_command(session::command_line& line) {
  std::string name;
  bool list = false;
  line.argument("NAME", session::command_line::need::optional, name,
                "The demo; without it, the first of --list");
  line.flag("--list", list, "Name the demos");
  const session::common_options options = session::parse_with_common_options(line);
  if (list) {
    for (const demos::demo& each : demos::all()) {
      session::print(fmt::format("{:12}{}\n", each.name, each.summary));
    }
    return session::exit_status::passed;
  }

  const demos::demo& chosen = find_demo(name);
  session::traffic_source source;
  source.name = fmt::format("demo {}", chosen.name);
  source.board = chosen.board;
  source.whole_program = true;
  source.default_limit = session::program_time_limit;
  source.play = [&chosen](simulation& board, session::run_notes&) { chosen.run(board); };
  return session::run_sources(options, {source});
}

}  // namespace is31sim::cli
