#include "testbench/cli/commands.h"
#include "testbench/cli/replay/capture_source.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/session/session.h"

namespace is31sim::cli {

int replay_command(session::command_line& line) {
  replay::replay_options wanted;
  line.argument("CAPTURE", session::command_line::need::required, wanted.path,
                "A VCD, a sigrok .sr file or a Saleae CSV export; - is standard input");
  line.repeated("--scl", "[BUS=]CHANNEL", wanted.buses.scl,
                "The clock; by default found by name or behaviour");
  line.repeated("--sda", "[BUS=]CHANNEL", wanted.buses.sda, "The data line, likewise");
  line.option(
      "--on-bus", "BUS",
      [&](const std::string& word) { wanted.buses.on_bus = scenario::parse_bus_number(word); },
      "Replay one bus, as this bus of the board");
  line.flag("--from-power-on", wanted.from_power_on,
            "The capture holds the whole set-up, so nothing is assumed");
  const session::common_options options = session::parse_with_common_options(line);
  return session::run_sources(options, {replay::capture_source(wanted, options)});
}

}  // namespace is31sim::cli
