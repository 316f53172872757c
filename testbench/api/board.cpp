#include <is31sim/board.h>

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <stdexcept>
#include <utility>

#include "testbench/api/board_state.h"
#include "testbench/api/rerun.h"
#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

detail::test_namer name_of_failed_test = nullptr;

void explain_failure(const board& failed, const std::string& test_name) {
  const std::vector<finding> findings = failed.findings();
  std::string text = findings.empty() ? "The board has no findings.\n" : "The board's findings:\n";
  for (const finding& found : findings) {
    text += found.message;
  }
  if (!api::environment_has_options()) {
    text +=
        fmt::format("To rerun this test with a waveform:\n  {}\n", api::rerun_command(test_name));
  }
  session::print(text);
}

picoseconds not_negative(picoseconds span) {
  if (span < picoseconds{0}) {
    throw text::input_error("a simulated time cannot be negative, nor longer than " +
                            text::format_duration(model::longest_run));
  }
  return span;
}

int checked_address(int address) { return text::parse_address(fmt::format("{:#x}", address)); }

simulation& on_pins(detail::board_state& state) {
  if (!state.started().settings().on_pins) {
    throw std::logic_error("the bus has no lines; call use_pins() before the board starts");
  }
  return state.started();
}

simulation::bus_line as_bus_line(i2c_line line) {
  return line == i2c_line::scl ? simulation::bus_line::scl : simulation::bus_line::sda;
}

}  // namespace

board::board() : state_(std::make_unique<detail::board_state>(board_spec{})) {}

board::board(const std::string& board_file)
    : state_(std::make_unique<detail::board_state>(scenario::read_board_file(board_file))) {
  state_->source.inputs.push_back(board_file);
}

board::~board() {
  session::exit_status_of([this] {
    const std::string failed = name_of_failed_test != nullptr ? name_of_failed_test() : "";
    if (state_->run && !failed.empty()) {
      explain_failure(*this, failed);
    }
    state_->finish();
    return 0;
  });
}

chip_handle& board::add(part id, int address, const chip_config& config) {
  chip_spec added;
  added.id = id;
  added.address = address;
  added.config = config;
  return state_->add(added);
}

chip_handle& board::add(const std::string& chip) { return state_->add(scenario::parse_chip(chip)); }

void board::add_device(int address) {
  state_->description("add_device").add_device(checked_address(address));
}

void board::set_budget_ma(double milliamps) {
  state_->description("set_budget_ma").budget_ma = milliamps;
}

void board::set_corner(timing_corner corner) {
  state_->description("set_corner");
  state_->order.corner = corner;
}

void board::set_corner(current_corner corner) {
  state_->description("set_corner");
  state_->options.current = corner;
}

void board::set_bus_timing(const std::string& keys) {
  scenario::set_bus_keys(state_->description("set_bus_timing").bus, keys);
}

void board::set_overhead(picoseconds before_each_transaction) {
  state_->description("set_overhead").bus.overhead = not_negative(before_each_transaction);
}

void board::use_pins() {
  state_->description("use_pins");
  state_->options.on_pins = true;
}

void board::use_pins(const std::string& scl_gpio, const std::string& sda_gpio) {
  use_pins();
  state_->source.board.bus.scl_gpio = scl_gpio;
  state_->source.board.bus.sda_gpio = sda_gpio;
}

chip_handle& board::chip(const std::string& name) {
  const board_spec& described = state_->source.board;
  if (const std::optional<int> index = described.find_chip(name)) {
    return state_->chips[*index];
  }
  std::vector<std::string_view> names;
  names.reserve(described.chips.size());
  for (const chip_spec& each : described.chips) {
    names.push_back(each.name);
  }
  throw std::out_of_range(fmt::format("the board has no chip {}; {}", text::quote(name),
                                      names.empty() ? "add it" : text::did_you_mean(name, names)));
}

void board::set_clock(double hertz) {
  const double checked = scenario::parse_clock(fmt::format("{:f}Hz", hertz));
  if (state_->run) {
    state_->started().apply(stimuli::set_clock{checked});
  } else {
    state_->source.board.bus.clock_hz = checked;
  }
}

void board::set_buffer_size(std::size_t bytes) { state_->bus.set_buffer_size(bytes); }

void board::allow(const std::string& rule) {
  if (state_->run) {
    state_->started().allow(rule);
  } else {
    state_->source.board.allow.push_back(rule);
  }
}

is31::bus& board::i2c() { return state_->bus; }

picoseconds board::now() const { return state_->run ? state_->started().now() : picoseconds{0}; }

void board::run_for(picoseconds span) { state_->started().run_for(not_negative(span)); }

bool board::run_until(const std::function<bool()>& done, picoseconds timeout) {
  return state_->started().run_until(done, model::saturating_add(now(), not_negative(timeout)));
}

void board::at(picoseconds time, std::function<void()> action) {
  state_->started().at(not_negative(time), std::move(action));
}

bool board::write(int address, const std::vector<std::uint8_t>& bytes) {
  const i2c_message message{checked_address(address), false,
                            const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  return state_->started().transfer({&message, 1}) == transfer_status::ok;
}

std::optional<std::vector<std::uint8_t>> board::read(int address, std::size_t count,
                                                     const std::vector<std::uint8_t>& first) {
  std::vector<std::uint8_t> bytes(count);
  const i2c_message messages[] = {
      {checked_address(address), false, const_cast<std::uint8_t*>(first.data()), first.size()},
      {address, true, bytes.data(), count}};
  const std::size_t skipped = first.empty() ? 1 : 0;
  if (state_->started().transfer({messages + skipped, 2 - skipped}) != transfer_status::ok) {
    return std::nullopt;
  }
  return bytes;
}

void board::lose_byte(std::int64_t nth) {
  if (nth < 1) {
    throw text::input_error("lose_byte() counts from 1, which is the next address");
  }
  state_->started().apply(stimuli::lose_byte{nth});
}

void board::stick_bus(picoseconds duration) {
  state_->started().apply(stimuli::stick_bus{not_negative(duration)});
}

void board::drive(i2c_line line, bool released) {
  on_pins(*state_).drive(as_bus_line(line), released);
}

bool board::level(i2c_line line) { return on_pins(*state_).level(as_bus_line(line)); }

sc_core::sc_signal_resolved& board::signal(i2c_line line) {
  return line == i2c_line::scl ? on_pins(*state_).scl() : on_pins(*state_).sda();
}

std::vector<finding> board::findings() const {
  const run_result result = state_->started().result();
  std::vector<finding> findings;
  for (const finding_result& each : result.findings) {
    const rules::finding& found = each.finding;
    const text::source_location where =
        each.where.empty() ? text::source_location{} : each.where[0];
    findings.push_back(
        {std::string(found.broken->name), std::string(rules::name_of(found.broken->level)),
         found.chip ? result.board.chips[*found.chip].name : "", found.time, found.count,
         where.file, where.line, each.allowed, report::finding_text(result, each)});
  }
  return findings;
}

std::vector<std::string> board::broken_rules() const {
  // Looking up the lines of a finding takes far longer than most tests, so notes alone skip it.
  const std::vector<rules::finding> bare = state_->started().findings();
  std::vector<std::string> names;
  if (std::all_of(bare.begin(), bare.end(), [](const rules::finding& found) {
        return found.broken->level == rules::severity::note;
      })) {
    return names;
  }
  for (const finding& found : findings()) {
    if (found.severity != rules::name_of(rules::severity::note) && !found.allowed) {
      names.push_back(found.rule);
    }
  }
  return names;
}

timing_figures board::timing() const {
  const meters::traffic_figures traffic = state_->started().traffic();
  return {traffic.transactions, traffic.bytes,   traffic.nacks,          traffic.busy,
          traffic.first_light,  traffic.updates, traffic.longest_update, traffic.torn_frames};
}

supply_current board::supply() const { return state_->started().supply(); }

std::string board::summary() const {
  run_result result = state_->started().result();
  result.name = state_->source.name;
  const std::vector<std::string>& remarks = state_->run->notes().remarks;
  result.remarks.insert(result.remarks.end(), remarks.begin(), remarks.end());
  result.judge();
  return report::terminal_summary(result, {});
}

std::ostream& operator<<(std::ostream& stream, const finding& found) {
  return stream << found.message;
}

std::ostream& operator<<(std::ostream& stream, const board& simulated) {
  return stream << "the board at " << text::format_duration(simulated.now());
}

bool detail::explain_failures(test_namer failed_test) {
  name_of_failed_test = failed_test;
  return true;
}

std::string detail::duration_text(picoseconds time) { return text::format_duration(time); }

void detail::check_rule_name(const std::string& rule) {
  if (rules::find_rule(rule) == nullptr) {
    throw std::invalid_argument(
        fmt::format("there is no rule {}; 'is31sim rules' lists them", text::quote(rule)));
  }
}

}  // namespace is31sim
