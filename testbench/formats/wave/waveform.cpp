#include "testbench/formats/wave/waveform.h"

#include <algorithm>

#include "testbench/formats/wave/board_trace.h"
#include "testbench/formats/wave/bus_trace.h"

namespace is31sim::wave {

struct waveform::state {
  state(os::output_file& file, const model::chip_list& chip_list, const settings& chosen,
        const std::vector<int>& bus_numbers)
      : path(file.path()),
        chips(chip_list),
        wanted(chosen),
        vcd(file, wanted.window),
        buses(wanted.groups.bus ? trace_buses(bus_numbers) : std::vector<bus_trace>{}),
        board(vcd, chips, wanted, bus_numbers) {}

  std::vector<bus_trace> trace_buses(const std::vector<int>& numbers) {
    std::vector<bus_trace> traces;
    for (const std::string& scope : bus_scopes(numbers)) {
      traces.emplace_back(vcd, board, scope, "", wanted.splits_bursts && wanted.groups.state)
          .add_byte_signals(scope);
    }
    return traces;
  }

  std::string path;
  model::chip_list chips;
  settings wanted;
  vcd_file vcd;
  std::vector<bus_trace> buses;  // their signals come first
  board_trace board;
};

waveform::waveform(os::output_file& file, const model::chip_list& chips, const settings& wanted,
                   const std::vector<int>& bus_numbers)
    : state_(std::make_unique<state>(file, chips, wanted, bus_numbers)) {}

waveform::~waveform() = default;

bool waveform::wants_lines() const { return state_->wanted.groups.bus; }

// The rules mark a burst in no order of time, and only a traced bus holds the marks for their
// bytes.
bool waveform::follows_slots() const {
  const signal_groups& groups = state_->wanted.groups;
  return state_->board.shows_scan() && groups.state && !groups.bus;
}

void waveform::mark(std::string_view finding, picoseconds time) {
  state_->board.mark(finding, time);
}

void waveform::catch_up(picoseconds time) {
  // A chip that has yet to be moved past a change of its own will announce it.
  for (const model::chip_core* chip : state_->chips) {
    time = std::min(time, chip->next_event());
  }
  state_->board.reach(time);
  state_->vcd.throw_if_failed();
}

bool waveform::finish(picoseconds time) {
  state_->board.reach(time);
  return state_->vcd.finish(time);
}

std::uint64_t waveform::bytes_written() const { return state_->vcd.bytes_written(); }

std::string waveform::layout(const std::vector<marker>& markers) const {
  const time_window& window = state_->wanted.window;
  std::vector<marker> inside;
  std::copy_if(markers.begin(), markers.end(), std::back_inserter(inside), [&](const marker& each) {
    return each.time >= window.from && each.time <= window.to;
  });
  return make_layout(state_->path, state_->vcd.signals(), state_->board.opening_view(), inside);
}

void waveform::before_change(const model::chip_core& chip, picoseconds time) {
  if (wants_lines()) {
    state_->buses[chip.setup().bus_index].draw_burst_until(time);
  }
  state_->board.reach(time);
}

void waveform::on_access(const model::chip_core& chip, const model::register_access& access) {
  state_->board.on_access(chip, access);
}

void waveform::on_event(const model::chip_core& chip, const model::chip_event& event) {
  state_->board.on_event(chip, event);
}

model::line_observer& waveform::lines(int bus_index) { return state_->buses.at(bus_index); }

struct bus_waveform::state {
  state(os::output_file& file, const time_window& window)
      : vcd(file, window), no_chips(vcd, {}, {window, {true, false, false, false}, {}}, {}) {}

  vcd_file vcd;
  board_trace no_chips;
  std::vector<bus_trace> buses;
};

bus_waveform::bus_waveform(os::output_file& file, const time_window& window,
                           const std::vector<int>& bus_numbers)
    : state_(std::make_unique<state>(file, window)) {
  const std::vector<std::string> scopes = bus_scopes(bus_numbers);
  for (std::size_t bus = 0; bus < scopes.size(); ++bus) {
    // sigrok ignores scopes, so the names themselves must differ.
    state_->buses.emplace_back(state_->vcd, state_->no_chips, scopes[bus],
                               scopes.size() == 1 ? "" : std::to_string(bus_numbers[bus]), false);
  }
}

bus_waveform::~bus_waveform() = default;

model::line_observer& bus_waveform::lines(int bus_index) { return state_->buses.at(bus_index); }

void bus_waveform::finish(picoseconds time) { state_->vcd.finish(time); }

}  // namespace is31sim::wave
