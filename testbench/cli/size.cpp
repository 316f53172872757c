#include <fmt/format.h>

#include "models/chips/common/parts.h"
#include "testbench/cli/commands.h"
#include "testbench/cli/size/sizing_report.h"
#include "testbench/session/output_set.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::cli {
namespace {

double between(double value, double least, double most, const std::string& word,
               const char* range) {
  if (!(value >= least && value <= most)) {
    throw text::input_error(fmt::format("{} is out of range; give {}", text::quote(word), range));
  }
  return value;
}

}  // namespace

int size_command(session::command_line& line) {
  sizing::wishes wanted;
  std::string json_path;
  line.option(
      "--fps", "RATE",
      [&](const std::string& word) {
        wanted.frames_per_s = between(text::parse_number(word, "a frame rate"), 1e-3, 1e6, word,
                                      "0.001 to 1000000 frames a second");
      },
      "Whole pictures a second that each bus must carry, such as 60");
  line.option(
      "--ripple", "VOLTAGE",
      [&](const std::string& word) {
        wanted.ripple_volts = between(text::parse_volts(word), 1e-4, 5, word, "0.1mV to 5V");
      },
      "The ripple on VCC, peak to peak, to size the capacitors for (50mV)");
  line.option("--json", "FILE", json_path, "The figures as JSON; - is standard output");
  session::common_options options = session::parse_with_board_options(line);
  if (!options.board || options.board->chips.empty()) {
    throw text::input_error("the board has no chip; add one, such as --chip " +
                            model::example_chip() + ", or give --board FILE.toml");
  }
  board_spec board = *options.board;
  session::override_board(options, board);
  options.json = json_path;
  session::output_set files(options, {});

  const sizing::board_sizing sized = sizing::size_board(board, wanted);
  if (files.json) {
    files.json->write(sizing::sizing_json(sized));
  }
  files.commit();
  if (!session::is_stdout(json_path)) {
    session::print(sizing::sizing_text(sized));
  } else {
    for (const sizing::unmet_wish& unmet : sized.unmet) {
      session::warn(unmet.why);
    }
  }
  return sized.unmet.empty() ? session::exit_status::passed : session::exit_status::failed;
}

}  // namespace is31sim::cli
