#include "testbench/formats/scenario/recorder.h"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <deque>
#include <map>
#include <utility>

#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/formats/scenario/board_lines.h"
#include "testbench/formats/scenario/messages.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

using address_set = std::bitset<128>;

std::string on_bus_words(std::optional<int> bus, bool has_several_buses) {
  return bus && has_several_buses ? fmt::format("on bus {} ", *bus) : "";
}

struct stimulus_format {
  const board_spec& board;
  bool has_several_buses;

  std::string name(int chip) const { return as_word(board.chips[chip].name); }

  std::string operator()(const stimuli::set_clock& change) const {
    return on_bus_words(change.bus, has_several_buses) + "bus " +
           text::format_exact_hertz(change.hertz);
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
    return on_bus_words(change.bus, has_several_buses) +
           fmt::format("fault bus nack {}", change.nth);
  }
  std::string operator()(const stimuli::flip_bit& change) const {
    return on_bus_words(change.bus, has_several_buses) +
           fmt::format("fault bus flip {} {}", change.nth, change.bit);
  }
  std::string operator()(const stimuli::stick_bus& change) const {
    return on_bus_words(change.bus.value_or(board.default_bus()), has_several_buses) +
           "fault bus stuck " + text::format_exact_duration(change.duration);
  }
  std::string operator()(const stimuli::reset_mcu& /*change*/) const {
    return "# the microcontroller is reset";
  }
  std::string operator()(const stimuli::power_cycle& change) const {
    return fmt::format("fault {} power-cycle", name(change.chip));
  }
  std::string operator()(const stimuli::go_absent& change) const {
    return fmt::format("fault {} absent {}", name(change.chip),
                       text::format_exact_duration(change.duration));
  }
};

bool was_nacked(const model::seen_message& message) {
  return !message.address_acknowledged || message.data_nacked;
}

// What a NACK or a fault kept off the wire is written as it was asked for: the line must draw the
// same findings, and work once the cause is fixed.
std::string format_transaction(const model::seen_transaction& transaction,
                               const std::vector<model::seen_message>& asked) {
  const bool was_cut = transaction.nacked() || transaction.fault_injected;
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
  bool nacked = false;
  for (const model::seen_message& message : transaction.messages) {
    read += message.is_read ? format_bytes(message.data) : "";
    nacked = nacked || was_nacked(message);
  }
  return line + (read.empty() ? "" : " # read:" + read) + (nacked ? " # nack" : "");
}

// Up to its first NACK, where our master stops.
transaction_size size_on_the_wire(const model::seen_transaction& transaction) {
  transaction_size size;
  for (const model::seen_message& message : transaction.messages) {
    ++size.messages;
    size.bytes += 1 + (message.address_acknowledged ? message.data.size() : 0);
    if (was_nacked(message)) {
      break;
    }
  }
  return size;
}

long double time_to_play(const model::seen_transaction& transaction,
                         const model::master_timing& timing) {
  // A stuck bus leaves no STOP, and so no timing; the master takes a byte's time to give up.
  if (transaction.fault_injected && transaction.timing.stop_setup == model::never) {
    return (transaction.end - transaction.begin + 9 * timing.clock()).count();
  }
  return size_on_the_wire(transaction).duration(timing);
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
  struct bus_state {
    bus_spec spec;
    address_set devices;  // found in a capture

    // Each is 0 while no clock has been set. A new one acts from the next transfer to begin.
    double latest_hz = 0;
    double transfer_hz = 0;
    double written_hz = 0;
    model::master_timing timing{};

    std::vector<model::seen_message> asked;
    std::optional<picoseconds> begin;  // of the transaction under way, once its address is whole
  };

  struct ended_transaction {
    model::seen_transaction seen;
    std::vector<model::seen_message> asked;
    double transfer_hz;
  };

  state(os::output_file& output, board_spec recorded, traffic_source source)
      : file(output), board(std::move(recorded)), is_capture(source == traffic_source::capture) {}

  os::output_file& file;
  board_spec board;
  bool is_capture;
  std::vector<bus_state> buses;
  address_set allowed;
  picoseconds played{0};  // where the scenario will be after the lines written so far

  // By their beginnings. Each waits here for those on other buses that began before it.
  std::multimap<picoseconds, ended_transaction> ended;

  // A stimulus inside a transaction is written above it, with `after`, and a transaction that
  // another bus's overlaps gets `start`. That is known only later, so the last transaction and the
  // stimuli since then are held back.
  struct held_transaction {
    std::string line;
    int bus_index = 0;
    picoseconds begin{0};
    std::optional<int> expected_nack;  // its address
  };
  std::optional<held_transaction> held;
  std::deque<std::pair<picoseconds, stimulus>> stimuli;

  void write_held(picoseconds until, bool is_overlapped = false) {
    if (held) {
      played = is_overlapped ? held->begin : played;
      for (; !stimuli.empty() && stimuli.front().first < played; stimuli.pop_front()) {
        const picoseconds delay = std::max(stimuli.front().first - held->begin, picoseconds{0});
        const bool is_comment = std::holds_alternative<stimuli::reset_mcu>(stimuli.front().second);
        file.write(is_comment ? "" : "after " + text::format_exact_duration(delay) + " ");
        write(stimuli.front().second);
      }
      file.write(on_bus_words(buses[held->bus_index].spec.number, buses.size() > 1) +
                 (is_overlapped ? "start " : "") + held->line + "\n");
      if (held->expected_nack && is_overlapped) {
        allow_no_ack(*held->expected_nack);  // `expect nack` would wait for its end
      } else if (held->expected_nack) {
        file.write("expect nack\n");
      }
      held.reset();
    }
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
    file.write(std::visit(stimulus_format{board, buses.size() > 1}, change) + "\n");
  }

  void allow_no_ack(int address) {
    if (!allowed[address]) {
      allowed.set(address);
      file.write(fmt::format("allow no-ack@0x{:02x}\n", address));
    }
  }

  void write_clock(bus_state& bus, double hertz) {
    if (hertz != bus.written_hz) {
      write(stimuli::set_clock{hertz, bus.spec.number});
      bus.written_hz = hertz;
      bus.timing = model::make_master_timing(hertz, bus.spec.timing);
    }
  }

  // Captures and bit-banged firmware set no clock: they only show it.
  void follow_clock(bus_state& bus, const ended_transaction& transaction) {
    const model::measured_timing& measured = transaction.seen.timing;
    if (!transaction.asked.empty()) {
      if (transaction.transfer_hz > 0) {
        write_clock(bus, transaction.transfer_hz);
      }
    } else if (measured.clock_period != model::never &&
               (bus.written_hz == 0 || !fits_clock(measured, bus.timing.clock()))) {
      write_clock(bus, measured_clock_hz(measured));
    }
  }

  // A capture's acknowledges are the truth, so the board is made to answer alike.
  void follow_answers(bus_state& bus, const model::seen_transaction& transaction) {
    for (const model::seen_message& message : transaction.messages) {
      const auto address = static_cast<std::size_t>(message.address);
      if (message.chips != 0 && was_nacked(message)) {
        write(stimuli::lose_byte{static_cast<std::int64_t>(size_on_the_wire(transaction).bytes),
                                 bus.spec.number});
        return;
      }
      if (bus.devices[address] || board.uses_address(bus.spec.number, message.address)) {
        continue;
      }
      if (message.address_acknowledged) {
        bus.devices.set(address);
        device_spec found;
        found.address = message.address;
        found.place.bus = bus.spec.number;
        file.write(fmt::format("device {}\n", format_device(found)));
      } else if (transaction.nack_expected) {
        allow_no_ack(message.address);
      }
    }
  }

  void hold(const ended_transaction& transaction) {
    const model::seen_transaction& seen = transaction.seen;
    bus_state& bus = buses[seen.bus_index];
    write_held(seen.begin, held && held->bus_index != seen.bus_index && seen.begin < played);
    wait_until(seen.begin);
    follow_clock(bus, transaction);
    if (is_capture) {
      follow_answers(bus, seen);
    }

    held = {format_transaction(seen, transaction.asked), seen.bus_index, played, std::nullopt};
    if (!seen.complete) {
      held->line += is_capture ? " # capture" : " # run";
      held->line += " ends before the STOP";
    }
    if (!is_capture && seen.nack_expected && seen.nacked()) {
      held->expected_nack = seen.messages.back().address;
    }
    const long double end = played.count() + time_to_play(seen, bus.timing);
    played = picoseconds{std::llround(std::min<long double>(end, model::longest_run.count()))};
  }

  bool may_follow_an_open_transaction(picoseconds begin) const {
    return std::any_of(buses.begin(), buses.end(), [begin](const bus_state& bus) {
      return bus.begin ? *bus.begin < begin : !bus.asked.empty();
    });
  }

  // A bus that is held for ever must not fill the memory.
  void hold_in_order(std::size_t most_waiting) {
    while (!ended.empty() &&
           (ended.size() > most_waiting || !may_follow_an_open_transaction(ended.begin()->first))) {
      hold(ended.extract(ended.begin()).mapped());
    }
  }
};

recorder::recorder(os::output_file& file, const board_spec& board, const run_settings& settings,
                   traffic_source source)
    : state_(std::make_unique<state>(file, board, source)) {
  state& self = *state_;
  self.board.change_every_bus([](bus_spec& bus) { bus.overhead = {}; });  // the waits will hold it
  for (const bus_spec& spec : board.buses()) {
    state::bus_state& bus = self.buses.emplace_back();
    bus.spec = spec;
    bus.timing = model::make_master_timing(model::default_bus_hz, spec.timing);
    bus.latest_hz = spec.clock_hz.value_or(0);
  }
  file.write(format_preamble(settings) + format_board(self.board));
}

recorder::~recorder() = default;

void recorder::on_transfer(int bus_index, const transfer_request& request) {
  state::bus_state& bus = state_->buses[bus_index];
  if (!bus.begin) {  // else it goes on after a repeated START
    bus.asked.clear();
    bus.transfer_hz = bus.latest_hz;
  }
  std::for_each(request.messages, request.messages + request.count,
                [&](const i2c_message& message) {
                  model::seen_message& copy = bus.asked.emplace_back();
                  copy.address = message.address;
                  copy.is_read = message.is_read;
                  copy.data.resize(message.size);
                  std::copy_n(message.data, message.is_read ? 0 : message.size, copy.data.begin());
                });
}

void recorder::on_begin(int bus_index, picoseconds begin) {
  state_->buses[bus_index].begin = begin;
}

void recorder::on_transaction(const model::seen_transaction& transaction) {
  constexpr std::size_t most_waiting = 10'000;
  state::bus_state& bus = state_->buses[transaction.bus_index];
  state_->ended.emplace(
      transaction.begin,
      state::ended_transaction{transaction, std::exchange(bus.asked, {}), bus.transfer_hz});
  bus.begin.reset();
  state_->hold_in_order(most_waiting);
}

void recorder::on_stimulus(picoseconds time, const stimulus& applied) {
  if (const auto* clock = std::get_if<stimuli::set_clock>(&applied)) {
    for (state::bus_state& bus : state_->buses) {
      if (state_->buses.size() == 1 || clock->bus.value_or(bus.spec.number) == bus.spec.number) {
        bus.latest_hz = clock->hertz;
      }
    }
    return;
  }
  constexpr std::size_t most_held = 1000;
  if (state_->stimuli.size() == most_held) {
    state_->hold_in_order(0);
    state_->write_held(time);
  }
  state_->stimuli.emplace_back(time, applied);
}

void recorder::on_end(picoseconds time) {
  state_->hold_in_order(0);
  state_->write_held(time);
  state_->wait_until(time);
}

void recorder::note_cut_short() {
  state_->file.write("cut-short  # the run was stopped here, and would have gone on\n");
}

}  // namespace is31sim::scenario
