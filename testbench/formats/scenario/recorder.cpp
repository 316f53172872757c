#include "testbench/formats/scenario/recorder.h"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <deque>
#include <utility>

#include "testbench/formats/board_file/names.h"
#include "testbench/formats/scenario/board_lines.h"
#include "testbench/formats/scenario/messages.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

using address_set = std::bitset<128>;

struct stimulus_format {
  const board_spec& board;

  std::string name(int chip) const { return as_word(board.chips[chip].name); }

  std::string operator()(const stimuli::set_clock& change) const {
    return "bus " + text::format_exact_hertz(change.hertz);
  }
  std::string operator()(const stimuli::set_pin& change) const {
    return fmt::format("pin {} {} {:d}", name(change.chip),
                       pin_names()[static_cast<std::size_t>(change.pin)], change.level);
  }
  std::string operator()(const stimuli::break_led& change) const {
    return fmt::format("fault {} {} {}", name(change.chip),
                       model::led_name(model::info(board.chips[change.chip].id), change.led),
                       led_fault_names()[static_cast<std::size_t>(change.fault)]);
  }
  std::string operator()(const stimuli::lose_byte& change) const {
    return fmt::format("fault bus nack {}", change.nth);
  }
  std::string operator()(const stimuli::stick_bus& change) const {
    return "fault bus stuck " + text::format_exact_duration(change.duration);
  }
  std::string operator()(const stimuli::power_cycle& change) const {
    return fmt::format("fault {} power-cycle", name(change.chip));
  }
  std::string operator()(const stimuli::go_absent& change) const {
    return fmt::format("fault {} absent {}", name(change.chip),
                       text::format_exact_duration(change.duration));
  }
};

bool was_refused(const model::seen_message& message) {
  return !message.address_acknowledged || message.data_refused;
}

// What a NACK or a fault kept off the wire is written as it was asked for: the line must draw the
// same findings, and work once the cause is fixed.
std::string format_transaction(const model::seen_transaction& transaction,
                               const std::vector<model::seen_message>& asked) {
  const bool was_cut = transaction.refused() || transaction.fault_injected;
  const bool use_asked =
      was_cut && transaction.complete && asked.size() >= transaction.messages.size();
  std::string line;
  int address = -1;
  for (const model::seen_message& message : use_asked ? asked : transaction.messages) {
    line += fmt::format("{}{}{}", line.empty() ? "" : " ", message.is_read ? 'r' : 'w',
                        message.data.size());
    if (std::exchange(address, message.address) != message.address) {
      line += fmt::format("@0x{:02x}", address);
    }
    line += message.is_read ? "" : format_bytes(message.data);
  }
  std::string read;
  bool refused = false;
  for (const model::seen_message& message : transaction.messages) {
    read += message.is_read ? format_bytes(message.data) : "";
    refused = refused || was_refused(message);
  }
  return line + (read.empty() ? "" : " # read:" + read) + (refused ? " # nack" : "");
}

// Up to its first NACK, where our master stops.
transaction_size size_on_the_wire(const model::seen_transaction& transaction) {
  transaction_size size;
  for (const model::seen_message& message : transaction.messages) {
    ++size.messages;
    size.bytes += 1 + (message.address_acknowledged ? message.data.size() : 0);
    if (was_refused(message)) {
      break;
    }
  }
  return size;
}

bool fits_clock(const model::measured_timing& timing, picoseconds period) {
  return std::chrono::abs(timing.clock_period - period) <= timing.uncertainty + period / 100;
}

// The shortest period in a capture can be a sample too short, which must not pass a chip's limit.
double measured_clock_hz(const model::measured_timing& timing) {
  for (const double standard : {100e3, 400e3, 1e6}) {
    if (fits_clock(timing, model::make_master_timing(standard).clock())) {
      return standard;
    }
  }
  const double hertz =
      std::clamp(1 / model::to_seconds(timing.clock_period + timing.uncertainty / 2),
                 model::slowest_bus_hz, model::fastest_bus_hz);
  const double third_digit = std::pow(10, std::max(0.0, std::floor(std::log10(hertz)) - 2));
  return std::round(hertz / third_digit) * third_digit;
}

std::string format_preamble(const run_settings& settings) {
  std::string options;
  options += settings.corner == timing_corner::fast ? " --corner fast" : "";
  options += settings.corner == timing_corner::slow ? " --corner slow" : "";
  options += settings.current == current_corner::minimum ? " --current min" : "";
  options += settings.current == current_corner::maximum ? " --current max" : "";
  std::string lines = "# Recorded by is31sim.\n";
  lines += options.empty() ? "" : "# Run it with" + options + ".\n";
  if (!settings.from_power_on) {
    lines += "late-start  # the chips were set up before the capture began\n";
  }
  return lines;
}

}  // namespace

struct recorder::state {
  state(os::output_file& output, board_spec recorded, traffic_source source)
      : file(output), board(std::move(recorded)), is_capture(source == traffic_source::capture) {}

  os::output_file& file;
  board_spec board;
  bool is_capture;
  address_set chips, devices, allowed;
  // Each is 0 while no clock has been set. A new one acts from the next transfer to begin.
  double latest_hz = 0;
  double transfer_hz = 0;
  double written_hz = 0;
  model::master_timing timing{};

  picoseconds played{0};  // where the scenario will be after the lines written so far
  std::vector<model::seen_message> asked;

  // A stimulus inside a transaction is written above it, with `after`. Whether it is inside is
  // known only later, so the last transaction and the stimuli since then are held back.
  bool in_transaction = false;
  std::string held_lines;
  picoseconds held_begin{0};
  std::deque<std::pair<picoseconds, stimulus>> stimuli;

  void write_held(picoseconds until) {
    for (; !held_lines.empty() && !stimuli.empty() && stimuli.front().first < played;
         stimuli.pop_front()) {
      const picoseconds delay = std::max(stimuli.front().first - held_begin, picoseconds{0});
      file.write("after " + text::format_exact_duration(delay) + " ");
      write(stimuli.front().second);
    }
    file.write(std::exchange(held_lines, {}));
    for (; !stimuli.empty() && stimuli.front().first <= until; stimuli.pop_front()) {
      wait_until(stimuli.front().first);
      write(stimuli.front().second);
    }
  }

  void wait_until(picoseconds time) {
    if (time > played) {
      file.write("wait " + text::format_exact_duration(time - played) + "\n");
      played = time;
    }
  }

  void write(const stimulus& change) {
    file.write(std::visit(stimulus_format{board}, change) + "\n");
  }

  void write_clock(double hertz) {
    if (hertz != written_hz) {
      write(stimuli::set_clock{hertz});
      written_hz = hertz;
      timing = model::make_master_timing(hertz, board.bus.timing);
    }
  }

  long double time_to_play(const model::seen_transaction& transaction) const {
    // A stuck bus leaves no STOP, and so no timing; the master takes a byte's time to give up.
    if (transaction.fault_injected && transaction.timing.stop_setup == model::never) {
      return (transaction.end - transaction.begin + 9 * timing.clock()).count();
    }
    return size_on_the_wire(transaction).duration(timing);
  }

  // Captures and bit-banged firmware set no clock: they only show it.
  void follow_clock(const model::measured_timing& measured) {
    if (!asked.empty()) {
      if (transfer_hz > 0) {
        write_clock(transfer_hz);
      }
    } else if (measured.clock_period != model::never &&
               (written_hz == 0 || !fits_clock(measured, timing.clock()))) {
      write_clock(measured_clock_hz(measured));
    }
  }

  // A capture's acknowledges are the truth, so the board is made to answer alike.
  void follow_answers(const model::seen_transaction& transaction) {
    for (const model::seen_message& message : transaction.messages) {
      const auto address = static_cast<std::size_t>(message.address);
      if (chips[address] && was_refused(message)) {
        write(stimuli::lose_byte{static_cast<std::int64_t>(size_on_the_wire(transaction).bytes)});
        return;
      }
      if (chips[address] || devices[address]) {
        continue;
      }
      if (message.address_acknowledged) {
        devices.set(address);
        file.write(fmt::format("device 0x{:02x}\n", address));
      } else if (transaction.nack_expected && !allowed[address]) {
        allowed.set(address);
        file.write(fmt::format("allow no-ack@0x{:02x}\n", address));
      }
    }
  }
};

recorder::recorder(os::output_file& file, const board_spec& board, const run_settings& settings,
                   traffic_source source)
    : state_(std::make_unique<state>(file, board, source)) {
  state& self = *state_;
  self.board.bus.overhead = {};  // the waits will hold it
  for (const chip_spec& chip : board.chips) {
    self.chips.set(chip.address);
  }
  for (const int address : board.bus.devices) {
    self.devices.set(address);
  }
  file.write(format_preamble(settings) + format_board(self.board));
  self.timing = model::make_master_timing(model::default_bus_hz, board.bus.timing);
  self.latest_hz = board.bus.clock_hz.value_or(0);
}

recorder::~recorder() = default;

void recorder::on_transfer(const transfer_request& request) {
  if (!state_->in_transaction) {  // else it goes on after a repeated START
    state_->asked.clear();
    state_->transfer_hz = state_->latest_hz;
  }
  std::for_each(request.messages, request.messages + request.count,
                [&](const i2c_message& message) {
                  model::seen_message& copy = state_->asked.emplace_back();
                  copy.address = message.address;
                  copy.is_read = message.is_read;
                  copy.data.resize(message.size);
                  std::copy_n(message.data, message.is_read ? 0 : message.size, copy.data.begin());
                });
}

void recorder::on_begin(int /*bus_index*/, picoseconds /*begin*/) { state_->in_transaction = true; }

void recorder::on_transaction(const model::seen_transaction& transaction) {
  state& self = *state_;
  self.write_held(transaction.begin);
  self.wait_until(transaction.begin);
  self.follow_clock(transaction.timing);
  if (self.is_capture) {
    self.follow_answers(transaction);
  }
  self.held_begin = self.played;
  self.held_lines = format_transaction(transaction, self.asked);
  if (!transaction.complete) {
    self.held_lines += self.is_capture ? " # capture" : " # run";
    self.held_lines += " ends before the STOP";
  }
  self.held_lines += "\n";
  if (!self.is_capture && transaction.nack_expected && transaction.refused()) {
    self.held_lines += "expect nack\n";
  }
  const long double end = self.played.count() + self.time_to_play(transaction);
  self.played = picoseconds{std::llround(std::min<long double>(end, model::longest_run.count()))};
  self.in_transaction = false;
  self.asked.clear();
}

void recorder::on_stimulus(picoseconds time, const stimulus& applied) {
  if (const auto* clock = std::get_if<stimuli::set_clock>(&applied)) {
    state_->latest_hz = clock->hertz;
    return;
  }
  constexpr std::size_t most_held = 1000;
  if (state_->stimuli.size() == most_held) {
    state_->write_held(time);
  }
  state_->stimuli.emplace_back(time, applied);
}

void recorder::on_end(picoseconds time) {
  state_->write_held(time);
  state_->wait_until(time);
}

void recorder::note_cut_short() {
  state_->file.write("cut-short  # the run was stopped here, and would have gone on\n");
}

}  // namespace is31sim::scenario
