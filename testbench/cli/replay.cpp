#include "testbench/cli/commands.h"
#include "testbench/cli/replay/capture_source.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/sample_period.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {

int replay_command(session::command_line& line) {
  replay::replay_options wanted;
  line.argument(
      "CAPTURE", session::command_line::need::required, wanted.path,
      "A VCD, a sigrok .sr file, an analyser's export or a Linux I2C trace; - is standard input");
  line.repeated("--scl", "[BUS=]CHANNEL", wanted.buses.scl,
                "The clock; by default found by name or behaviour");
  line.repeated("--sda", "[BUS=]CHANNEL", wanted.buses.sda, "The data line, likewise");
  line.option(
      "--on-bus", "BUS",
      [&](const std::string& word) { wanted.buses.on_bus = scenario::parse_bus_number(word); },
      "Replay one bus, as this bus of the board");
  line.repeated("--sdb", "[CHIP=]CHANNEL", wanted.pins.sdb,
                "The SDB pin, or none; by default a channel of that name");
  line.repeated("--iicrst", "[CHIP=]CHANNEL", wanted.pins.iicrst, "The IICRST pin, likewise");
  line.repeated("--intb", "[CHIP=]CHANNEL", wanted.pins.intb, "The INTB pin, likewise");
  line.option(
      "--sample-rate", "RATE",
      [&](const std::string& word) {
        wanted.sample_hz = capture::parse_sample_rate(word);
        if (!wanted.sample_hz) {
          throw text::input_error(text::quote(word) +
                                  " is no sample rate; write one such as 24MHz");
        }
      },
      "The analyser's, for a file that does not state it");
  line.option(
      "--time-unit", "UNIT",
      [&](const std::string& word) {
        wanted.time_unit_exponent = capture::exponent_of_time_unit(word);
        if (!wanted.time_unit_exponent) {
          throw text::input_error(text::quote(word) +
                                  " is no unit of time; use s, ms, us, ns or ps");
        }
      },
      "Of the times in a CSV file or a VCD: s, ms, us, ns or ps");
  line.flag("--from-power-on", wanted.from_power_on,
            "The capture holds the whole set-up, so nothing is assumed");
  const session::common_options options = session::parse_with_common_options(line);
  return session::run_sources(options, {replay::capture_source(wanted, options)});
}

}  // namespace is31sim::cli
