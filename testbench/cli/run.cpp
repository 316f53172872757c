#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/cli/commands.h"
#include "testbench/formats/scenario/player.h"
#include "testbench/formats/scenario/scenario.h"
#include "testbench/session/session.h"

namespace is31sim::cli {
namespace {

session::traffic_source scenario_source(const std::string& path,
                                        const session::common_options& options) {
  const scenario::script script = scenario::load(path, {options.board, options.bus_hz});
  if (script.board.chips.empty()) {
    throw text::input_error(
        {script.name}, "the board has no chip; begin with a line such as 'chip " +
                           model::example_chip() + "', or give --chip " + model::example_chip() +
                           " or --board FILE.toml");
  }
  session::traffic_source source;
  source.name = script.name;
  source.inputs = script.files_read;
  source.inputs.push_back(path);
  source.board = script.board;
  source.board_follows_options = true;
  source.from_power_on = script.from_power_on;
  source.play = [script](simulation&, session::run_notes& notes) { notes.player->play(script); };
  return source;
}

}  // namespace

int run_command(session::command_line& line) {
  std::vector<std::string> paths;
  line.arguments("FILE.i2c", session::command_line::need::required, paths,
                 "A scenario; - is standard input");
  const session::common_options options = session::parse_with_common_options(line);
  if (std::count(paths.begin(), paths.end(), "-") > 1) {
    throw text::input_error("standard input can be read only once; give - once");
  }

  std::vector<session::traffic_source> sources;
  sources.reserve(paths.size());
  for (const std::string& path : paths) {
    sources.push_back(scenario_source(path, options));
  }
  return session::run_sources(options, std::move(sources));
}

}  // namespace is31sim::cli
