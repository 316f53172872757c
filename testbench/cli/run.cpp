#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <string>
#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/cli/commands.h"
#include "testbench/formats/scenario/player.h"
#include "testbench/formats/scenario/scenario.h"
#include "testbench/session/session.h"
#include "testbench/session/worker_pool.h"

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

bool is_regular_file(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

// Reading a recording takes about as long as playing it, so files are read side by side too. Pipes
// are read in order, and the error thrown is that of the first bad file.
std::vector<session::traffic_source> scenario_sources(const std::vector<std::string>& paths,
                                                      const session::common_options& options) {
  std::vector<session::traffic_source> sources(paths.size());
  std::vector<std::exception_ptr> errors(paths.size());
  std::atomic<std::size_t> claimed{0};
  const auto read_files = [&] {
    for (std::size_t index = claimed++; index < paths.size(); index = claimed++) {
      try {
        sources[index] = scenario_source(paths[index], options);
      } catch (...) {
        errors[index] = std::current_exception();
        claimed = paths.size();
      }
    }
  };
  const int jobs = std::all_of(paths.begin(), paths.end(), is_regular_file)
                       ? options.jobs.value_or(session::usable_cores())
                       : 1;
  std::vector<std::future<void>> helpers(std::min<std::size_t>(jobs, paths.size()) - 1);
  for (std::future<void>& helper : helpers) {
    helper = std::async(read_files);  // which does without a thread if none can be started
  }
  read_files();
  helpers.clear();  // waits for them
  for (const std::exception_ptr& error : errors) {
    if (error) {
      std::rethrow_exception(error);
    }
  }
  return sources;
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
  return session::run_sources(options, scenario_sources(paths, options));
}

}  // namespace is31sim::cli
