#include "testbench/session/common_options.h"

#include <fmt/format.h>

#include <string_view>

#include "models/chips/common/parts.h"
#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/set_option.h"
#include "testbench/support/os/child_process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::session {
namespace {

constexpr const char* first_heading = "The board";

command_line::taker duration_into(std::optional<picoseconds>& target) {
  return [&target](const std::string& word) { target = text::parse_duration(word); };
}

std::vector<timing_corner> parse_corners(const std::string& given) {
  const std::string word = text::lower_case(given);
  if (word == "typ" || word == "typical") {
    return {timing_corner::typical};
  }
  if (word == "fast" || word == "slow") {
    return {word == "fast" ? timing_corner::fast : timing_corner::slow};
  }
  if (word == "all") {
    return {timing_corner::typical, timing_corner::fast, timing_corner::slow};
  }
  throw text::input_error(
      fmt::format("{} is not a corner; use typ, fast, slow or all", text::quote(given)));
}

current_corner parse_current(const std::string& given) {
  const std::string word = text::lower_case(given);
  if (word == "typ" || word == "typical") {
    return current_corner::typical;
  }
  if (word == "min" || word == "max") {
    return word == "min" ? current_corner::minimum : current_corner::maximum;
  }
  throw text::input_error(
      fmt::format("{} is not a limit for currents; use typ, min or max", text::quote(given)));
}

void declare_board(command_line& line, common_options& options) {
  line.heading(first_heading);
  line.repeated(
      "--chip", "PART@ADDRESS", options.chips,
      "Add a chip, such as " + model::example_chip() + ",name=left,rext=27k; may be repeated");
  line.repeated("--device", "PART@ADDRESS", options.devices,
                "Add a switch or an EEPROM, such as TCA9548A@0x70,name=mux; may be repeated");
  line.option("--board", "FILE.toml", options.board_file, "The board in full");
  line.repeated("--set", "NAME.KEY=VALUE", options.settings,
                "Change a key of the board, such as u1.rext=27k, '*.vcc=3.3V' or bus.pull_up=2.2k; "
                "may be repeated");
  line.option(
      "--budget", "CURRENT",
      [&options](const std::string& word) { options.budget_ma = text::parse_milliamps(word); },
      "The most that the board may draw, such as 500mA");
  line.option(
      "--bus", "CLOCK",
      [&options](const std::string& word) { options.bus_hz = scenario::parse_clock(word); },
      "The clock until the traffic sets one (400kHz)");
  line.option("--timing", "KEY=TIME,...", options.timing,
              "Your controller's own bus times, such as low=1.3us,high=0.6us");
  line.option("--overhead", "TIME", duration_into(options.overhead),
              "The firmware's own time before each transaction");
}

void declare_run(command_line& line, common_options& options) {
  line.heading("The run");
  line.flag("--pins", options.on_pins, "Run the bus bit by bit on SCL and SDA");
  line.option("--for", "TIME", duration_into(options.run_for),
              "Simulate to this time, and stop a program that would go on");
  line.option(
      "--corner", "CORNER",
      [&options](const std::string& word) { options.corners = parse_corners(word); },
      "The oscillator: typ, fast, slow, or all in turn");
  line.option(
      "--current", "LIMIT",
      [&options](const std::string& word) { options.current = parse_current(word); },
      "The currents: typ, min or max");
  line.repeated("--at", "'TIME STEP'", options.timed_steps,
                "A scenario step at a time, such as '2s fault u1 SW3.CS5 open'; may be repeated");
  line.option(
      "--jobs", "N",
      [&options](const std::string& word) {
        options.jobs = text::parse_integer(word, 1, os::most_children, "a number of jobs");
      },
      "Make N runs at a time (one for each core; 1 for exec, python, serve and linked programs)");
}

void declare_verdict(command_line& line, common_options& options) {
  line.heading("The verdict");
  line.repeated("--expect", "'CHECK'", options.expectations,
                "An expectation at the end, such as 'board max < 500mA'; may be repeated");
  line.flag("--strict", options.strict, "Warnings fail too");
  line.repeated("--allow", "RULE", options.allow,
                "This rule fails nothing; RULE@0x28 or RULE@u2 for one address or chip");
  line.option("--golden", "FILE", options.golden, "Fail if the LEDs differ from this stored run");
  line.flag("--update-golden", options.update_golden, "Store the run as that golden");
  line.option("--golden-tolerance", "TIME", duration_into(options.golden_tolerance),
              "How far its times may differ (50ms)");
  line.flag("--sweep", options.sweep,
            "Rerun firmware with each byte lost in turn, and fail if a loss stays unrepaired");
}

void declare_outputs(command_line& line, common_options& options) {
  line.heading("Outputs (- is standard output)");
  line.option("--vcd", "FILE", options.vcd, "The waveform, with a .gtkw layout beside it");
  line.option("--bus-vcd", "FILE", options.bus_vcd, "SCL and SDA alone, for sigrok and PulseView");
  line.option("--from", "TIME", duration_into(options.from), "Trace from this time");
  line.option("--to", "TIME", duration_into(options.to), "Trace until this time");
  line.option("--signals", "GROUP,...", options.signals,
              "Trace only these of bus, scan, state and current");
  line.repeated("--probe", "CHIP.LED", options.probes,
                "Trace one LED's current, such as u1.SW3.CS5; may be repeated");
  line.option("--record", "FILE.i2c", options.record, "The run as a scenario");
  line.option("--json", "FILE", options.json, "The report as JSON");
  line.option("--junit", "FILE", options.junit, "The report as JUnit XML");
  line.option("--html", "FILE", options.html, "The run as one page for a browser");
}

std::optional<board_spec> given_board(const common_options& options) {
  if (options.board_file.empty() && options.chips.empty()) {
    return std::nullopt;
  }
  board_spec board =
      options.board_file.empty() ? board_spec{} : scenario::read_board_file(options.board_file);
  add_devices(options, board);
  for (const std::string& chip : options.chips) {
    text::located({"--chip " + chip}, [&] { board.add_chip(scenario::parse_chip(chip)); });
  }
  return board;
}

void require(bool given, const char* option, bool has_other, const char* other) {
  if (given && !has_other) {
    throw text::input_error({option}, fmt::format("this does nothing without {}", other));
  }
}

void check_together(const common_options& options) {
  const bool traces = !options.vcd.empty() || !options.bus_vcd.empty();
  require(options.from.has_value(), "--from", traces, "--vcd FILE or --bus-vcd FILE");
  require(options.to.has_value(), "--to", traces, "--vcd FILE or --bus-vcd FILE");
  require(!options.signals.empty(), "--signals", !options.vcd.empty(), "--vcd FILE");
  require(!options.probes.empty(), "--probe", !options.vcd.empty(), "--vcd FILE");
  require(options.update_golden, "--update-golden", !options.golden.empty(), "--golden FILE");
  require(options.golden_tolerance.has_value(), "--golden-tolerance", !options.golden.empty(),
          "--golden FILE");
  const picoseconds from = options.from.value_or(picoseconds{0});
  if (options.to && *options.to <= from) {
    throw text::input_error(
        {"--to"}, fmt::format("the trace would be empty; give a time after its start at {}",
                              text::format_duration(from)));
  }
  if (options.golden == "-" && !options.update_golden) {
    throw text::input_error({"--golden"}, "a golden is read twice, so it must be a file");
  }
}

}  // namespace

void add_devices(const common_options& options, board_spec& board) {
  for (const std::string& device : options.devices) {
    text::located({"--device " + device},
                  [&] { board.add_device(scenario::parse_device(device)); });
  }
}

void override_board(const common_options& options, board_spec& board) {
  board.change_every_bus([&](bus_spec& bus) {
    text::located({"--timing"}, [&] { scenario::set_bus_keys(bus, options.timing); });
    bus.clock_hz = options.bus_hz ? options.bus_hz : bus.clock_hz;
    bus.overhead = options.overhead.value_or(bus.overhead);
  });
  board.budget_ma = options.budget_ma ? options.budget_ma : board.budget_ma;
  for (const std::string& setting : options.settings) {
    text::located({"--set " + setting}, [&] { scenario::set_board_key(board, setting); });
  }
}

bool is_stdout(const std::string& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

bool claims_stdout(const std::vector<std::string>& words) {
  for (std::size_t index = 0; index < words.size() && words[index] != "--"; ++index) {
    const std::string with_value =
        words[index] + (index + 1 < words.size() && words[index].find('=') == std::string::npos
                            ? "=" + words[index + 1]
                            : "");
    for (const std::string_view option :
         {"--vcd=", "--bus-vcd=", "--record=", "--json=", "--junit=", "--html=", "--golden="}) {
      if (text::starts_with(with_value, option) && is_stdout(with_value.substr(option.size()))) {
        return true;
      }
    }
  }
  return false;
}

bool common_options::claims_stdout() const { return session::claims_stdout(words); }

common_options parse_with_board_options(command_line& line) {
  common_options options;
  declare_board(line, options);
  line.parse();
  options.board = given_board(options);
  return options;
}

common_options parse_with_common_options(command_line& line) {
  common_options options;
  declare_board(line, options);
  declare_run(line, options);
  declare_verdict(line, options);
  declare_outputs(line, options);
  line.parse();
  check_together(options);
  options.board = given_board(options);
  options.words = line.words_from(first_heading);
  return options;
}

}  // namespace is31sim::session
