#include <is31sim/board.h>

#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <stdexcept>
#include <utility>

#include "testbench/api/board_state.h"
#include "testbench/api/rerun.h"
#include "testbench/formats/board_file/board_file.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/set_option.h"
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

using detail::checked_address;
using detail::not_negative;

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

void board::add_device(const std::string& device) {
  state_->description("add_device").add_device(scenario::parse_device(device));
}

void board::attach(int address, i2c_device& device, const std::string& keys) {
  device_spec added = scenario::parse_device(fmt::format("{:#x} {}", address, keys));
  added.users_model = &device;
  state_->description("attach").add_device(added);
}

void board::set(const std::string& key_and_value) {
  board_spec changed = state_->description("set");
  scenario::set_board_key(changed, key_and_value);
  state_->source.board = std::move(changed);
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
  state_->description("set_bus_timing").change_every_bus([&](bus_spec& each) {
    scenario::set_bus_keys(each, keys);
  });
}

void board::set_overhead(picoseconds before_each_transaction) {
  state_->description("set_overhead").change_every_bus([&](bus_spec& each) {
    each.overhead = not_negative(before_each_transaction);
  });
}

void board::use_pins() {
  state_->description("use_pins");
  state_->options.on_pins = true;
}

void board::use_pins(const std::string& scl_gpio, const std::string& sda_gpio) {
  use_pins();
  board_spec& described = state_->source.board;
  bus_spec& wired =
      described.own_buses.empty() ? described.bus : described.own_bus(described.default_bus());
  wired.scl_gpio = scl_gpio;
  wired.sda_gpio = sda_gpio;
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

bus_handle board::bus(int number) {
  state_->source.board.require_bus(number);
  return {*state_, number};
}

void board::set_clock(double hertz) { default_bus().set_clock(hertz); }

void board::set_buffer_size(std::size_t bytes) {
  state_->buffer_size = bytes;
  for (auto& entry : state_->driver_buses) {
    entry.second.set_buffer_size(bytes);
  }
}

void board::allow(const std::string& rule) {
  if (state_->run) {
    state_->started().allow(rule);
  } else {
    state_->source.board.allow.push_back(rule);
  }
}

is31::bus& board::i2c() { return default_bus().i2c(); }

picoseconds board::now() const { return state_->run ? state_->started().now() : picoseconds{0}; }

void board::run_for(picoseconds span) { state_->started().run_for(not_negative(span)); }

bool board::run_until(const std::function<bool()>& done, picoseconds timeout) {
  return state_->started().run_until(done, model::saturating_add(now(), not_negative(timeout)));
}

void board::at(picoseconds time, std::function<void()> action) {
  state_->started().at(not_negative(time), std::move(action));
}

bool board::write(int address, const std::vector<std::uint8_t>& bytes) {
  return default_bus().write(address, bytes);
}

std::optional<std::vector<std::uint8_t>> board::read(int address, std::size_t count,
                                                     const std::vector<std::uint8_t>& first) {
  return default_bus().read(address, count, first);
}

void board::lose_byte(std::int64_t nth) { default_bus().lose_byte(nth); }
void board::flip_bit(std::int64_t nth, int bit) { default_bus().flip_bit(nth, bit); }
void board::stick_bus(picoseconds duration) { default_bus().stick_bus(duration); }
void board::drive(i2c_line line, bool released) { default_bus().drive(line, released); }
bool board::level(i2c_line line) { return default_bus().level(line); }
sc_core::sc_signal_resolved& board::signal(i2c_line line) { return default_bus().signal(line); }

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

timing_figures board::timing() const { return default_bus().timing(); }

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
