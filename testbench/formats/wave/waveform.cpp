#include "testbench/formats/wave/waveform.h"

#include <algorithm>

#include "testbench/formats/wave/layout_writer.h"
#include "testbench/formats/wave/scan_trace.h"
#include "testbench/formats/wave/state_trace.h"

namespace is31sim::wave {
namespace {

struct line_signals {
  line_signals() = default;
  explicit line_signals(vcd_file& vcd)
      : scl(vcd.add({bus_scope, "SCL", signal_role::bus}, 1)),
        sda(vcd.add({bus_scope, "SDA", signal_role::bus}, 1)) {}

  void show(vcd_file& vcd, bool scl_level, bool sda_level) const {
    vcd.set(scl, scl_level ? 1 : 0);
    vcd.set(sda, sda_level ? 1 : 0);
  }

  signal_id scl = no_signal;
  signal_id sda = no_signal;
};

struct bus_signals {
  bus_signals() = default;
  explicit bus_signals(vcd_file& vcd)
      : lines(vcd),
        address(
            vcd.add({bus_scope, "address", signal_role::bus, signal_kind::number, 7}, floating)),
        read(vcd.add({bus_scope, "read", signal_role::bus})),
        data(vcd.add({bus_scope, "data", signal_role::bus, signal_kind::number, 8}, floating)) {}

  void show_message(vcd_file& vcd, std::int64_t to, bool is_read) const {
    vcd.set(address, to);
    vcd.set(read, is_read ? 1 : 0);
    vcd.set(data, floating);
  }

  line_signals lines;
  signal_id address = no_signal;
  signal_id read = no_signal;
  signal_id data = no_signal;
};

}  // namespace

struct waveform::state {
  state(os::output_file& file, const model::chip_list& board, const settings& wanted)
      : path(file.path()),
        chips(board),
        scopes(chip_scopes(board)),
        window(wanted.window),
        groups(wanted.groups),
        vcd(file, wanted.window),
        bus(groups.bus ? bus_signals{vcd} : bus_signals{}),
        scan(vcd, board, scopes, wanted) {
    if (groups.state || scan.shows_anything()) {
      for (std::size_t index = 0; index < chips.size(); ++index) {
        states.emplace_back(vcd, *chips[index], scopes[index], groups.state);
      }
      find_next_breath_step();
    }
    if (groups.state) {
      finding = vcd.add({board_scope, "finding", signal_role::finding, signal_kind::word});
      finding_count =
          vcd.add({board_scope, "finding_count", signal_role::finding, signal_kind::number, 32});
    }
  }

  // Writes all that comes before `time`, and moves the file there. False once the window is over.
  bool reach(picoseconds time) {
    const picoseconds until = std::min(time, window.to);
    if (until > std::min(scan.earliest_edge(), next_breath_step)) {
      write_before(until);
    }
    written = std::max(written, until);
    vcd.move_to(time);
    return time <= window.to;
  }

  void write_before(picoseconds time) {
    if (written < window.from) {
      skip_to(std::min(time, window.from));
    }
    while (next_breath_step < time) {
      scan.write_before(next_breath_step);
      show_breath(next_breath_step);
    }
    scan.write_before(time);
  }

  void skip_to(picoseconds time) {
    scan.skip_to(time);
    if (next_breath_step < time) {
      show_breath(time);
    }
  }

  void show_breath(picoseconds time) {
    vcd.move_to(time);
    for (state_trace& chip : states) {
      if (chip.next_breath_step() <= time) {
        chip.show_breath(time);
      }
    }
    find_next_breath_step();
  }

  void find_next_breath_step() {
    next_breath_step = model::never;
    for (const state_trace& chip : states) {
      next_breath_step = std::min(next_breath_step, chip.next_breath_step());
    }
  }

  // A little over two frames around the brightest slot, or everything if all stayed dark.
  layout_view opening_view() const {
    const time_window all{std::min(window.from, written), written};
    const std::optional<picoseconds> moment = scan.brightest_moment();
    if (!moment) {
      return {all, all.to};
    }
    const picoseconds frame = chips.front()->timing().frame();
    const picoseconds span = std::min(frame * 9 / 4, all.to - all.from);
    const picoseconds from = std::clamp(*moment - frame, all.from, all.to - span);
    return {{from, from + span}, *moment};
  }

  std::string path;
  model::chip_list chips;
  std::vector<std::string> scopes;
  time_window window;
  signal_groups groups;
  vcd_file vcd;
  bus_signals bus;
  scan_trace scan;
  std::vector<state_trace> states;  // by chip; empty if only the bus is traced
  signal_id finding = no_signal;
  signal_id finding_count = no_signal;
  std::int64_t findings = 0;
  picoseconds written{0};
  picoseconds next_breath_step = model::never;
};

waveform::waveform(os::output_file& file, const model::chip_list& chips, const settings& wanted)
    : state_(std::make_unique<state>(file, chips, wanted)) {}

waveform::~waveform() = default;

bool waveform::wants_lines() const { return state_->groups.bus; }

bool waveform::follows_slots() const { return state_->scan.shows_anything(); }

void waveform::mark(std::string_view finding, picoseconds time) {
  if (state_->groups.state && state_->reach(time)) {
    state_->vcd.set_word(state_->finding, safe_word(finding));
    state_->vcd.set(state_->finding_count, ++state_->findings & 0xFFFF'FFFF);
  }
}

void waveform::catch_up(picoseconds time) {
  // A chip that has yet to be moved past a change of its own will announce it.
  for (const model::chip_core* chip : state_->chips) {
    time = std::min(time, chip->next_event());
  }
  state_->reach(time);
  state_->vcd.throw_if_failed();
}

bool waveform::finish(picoseconds time) {
  state_->reach(time);
  return state_->vcd.finish(time);
}

std::uint64_t waveform::bytes_written() const { return state_->vcd.bytes_written(); }

std::string waveform::layout(const std::vector<marker>& markers) const {
  std::vector<marker> inside;
  std::copy_if(markers.begin(), markers.end(), std::back_inserter(inside), [&](const marker& each) {
    return each.time >= state_->window.from && each.time <= state_->window.to;
  });
  return make_layout(state_->path, state_->vcd.signals(), state_->opening_view(), inside);
}

void waveform::before_change(const model::chip_core& /*chip*/, picoseconds time) {
  state_->reach(time);
}

void waveform::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (state_->reach(event.time) && !state_->states.empty()) {
    state_->states[chip.setup().index].show_status(event.time);
    state_->find_next_breath_step();
    state_->scan.on_event(chip, event);
  }
}

void waveform::on_lines(picoseconds time, bool scl, bool sda) {
  if (wants_lines() && state_->reach(time)) {
    state_->bus.lines.show(state_->vcd, scl, sda);
  }
}

void waveform::on_address(picoseconds time, int address, bool is_read) {
  if (wants_lines() && state_->reach(time)) {
    state_->bus.show_message(state_->vcd, address, is_read);
  }
}

void waveform::on_data(picoseconds time, std::uint8_t byte) {
  if (wants_lines() && state_->reach(time)) {
    state_->vcd.set(state_->bus.data, byte);
  }
}

void waveform::on_idle(picoseconds time) {
  if (wants_lines() && state_->reach(time)) {
    state_->bus.show_message(state_->vcd, floating, false);
  }
}

struct bus_waveform::state {
  state(os::output_file& file, const time_window& window) : vcd(file, window), lines(vcd) {}

  vcd_file vcd;
  line_signals lines;
};

bus_waveform::bus_waveform(os::output_file& file, const time_window& window)
    : state_(std::make_unique<state>(file, window)) {}

bus_waveform::~bus_waveform() = default;

void bus_waveform::on_lines(picoseconds time, bool scl, bool sda) {
  state_->vcd.move_to(time);
  state_->lines.show(state_->vcd, scl, sda);
}

void bus_waveform::finish(picoseconds time) { state_->vcd.finish(time); }

}  // namespace is31sim::wave
