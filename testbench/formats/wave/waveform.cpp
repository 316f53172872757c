#include "testbench/formats/wave/waveform.h"

#include <algorithm>
#include <functional>

#include "testbench/formats/wave/layout_writer.h"
#include "testbench/formats/wave/scan_trace.h"
#include "testbench/formats/wave/state_trace.h"

namespace is31sim::wave {
namespace {

class line_trace final : public model::line_observer {
 public:
  line_trace(vcd_file& file, const std::string& scope, const std::string& suffix)
      : vcd_(file),
        scl_(file.add({scope, "SCL" + suffix, signal_role::bus}, 1)),
        sda_(file.add({scope, "SDA" + suffix, signal_role::bus}, 1)) {}

  void on_lines(picoseconds time, bool scl, bool sda) override {
    vcd_.move_to(time);
    show(scl, sda);
  }

  void show(bool scl, bool sda) {
    vcd_.set(scl_, scl ? 1 : 0);
    vcd_.set(sda_, sda ? 1 : 0);
  }

 private:
  vcd_file& vcd_;
  signal_id scl_;
  signal_id sda_;
};

// One bus's lines and bytes. `reach` moves the file to a time, and says if that is still traced.
class bus_trace final : public model::line_observer {
 public:
  bus_trace(vcd_file& file, const std::string& scope, std::function<bool(picoseconds)> reach)
      : vcd_(file),
        reach_(std::move(reach)),
        lines_(file, scope, ""),
        address_(file.add({scope, "address", signal_role::bus, signal_kind::number, 7}, floating)),
        read_(file.add({scope, "read", signal_role::bus})),
        data_(file.add({scope, "data", signal_role::bus, signal_kind::number, 8}, floating)) {}

  void on_lines(picoseconds time, bool scl, bool sda) override {
    if (reach_(time)) {
      lines_.show(scl, sda);
    }
  }
  void on_address(picoseconds time, int address, bool is_read) override {
    show_message(time, address, is_read);
  }
  void on_data(picoseconds time, std::uint8_t byte) override {
    if (reach_(time)) {
      vcd_.set(data_, byte);
    }
  }
  void on_idle(picoseconds time) override { show_message(time, floating, false); }

 private:
  void show_message(picoseconds time, std::int64_t address, bool is_read) {
    if (reach_(time)) {
      vcd_.set(address_, address);
      vcd_.set(read_, is_read ? 1 : 0);
      vcd_.set(data_, floating);
    }
  }

  vcd_file& vcd_;
  std::function<bool(picoseconds)> reach_;
  line_trace lines_;
  signal_id address_;
  signal_id read_;
  signal_id data_;
};

}  // namespace

struct waveform::state {
  state(os::output_file& file, const model::chip_list& board, const settings& wanted,
        const std::vector<int>& bus_numbers)
      : path(file.path()),
        chips(board),
        scopes(chip_scopes(board, bus_numbers)),
        window(wanted.window),
        groups(wanted.groups),
        vcd(file, wanted.window),
        buses(groups.bus ? trace_buses(bus_numbers) : std::vector<bus_trace>{}),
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

  std::vector<bus_trace> trace_buses(const std::vector<int>& numbers) {
    std::vector<bus_trace> traces;
    for (const std::string& scope : bus_scopes(numbers)) {
      traces.emplace_back(vcd, scope, [this](picoseconds time) { return reach(time); });
    }
    return traces;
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
  std::vector<bus_trace> buses;
  scan_trace scan;
  std::vector<state_trace> states;  // by chip; empty if only the bus is traced
  signal_id finding = no_signal;
  signal_id finding_count = no_signal;
  std::int64_t findings = 0;
  picoseconds written{0};
  picoseconds next_breath_step = model::never;
};

waveform::waveform(os::output_file& file, const model::chip_list& chips, const settings& wanted,
                   const std::vector<int>& bus_numbers)
    : state_(std::make_unique<state>(file, chips, wanted, bus_numbers)) {}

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

model::line_observer& waveform::lines(int bus_index) { return state_->buses.at(bus_index); }

struct bus_waveform::state {
  state(os::output_file& file, const time_window& window) : vcd(file, window) {}

  vcd_file vcd;
  std::vector<line_trace> buses;
};

bus_waveform::bus_waveform(os::output_file& file, const time_window& window,
                           const std::vector<int>& bus_numbers)
    : state_(std::make_unique<state>(file, window)) {
  const std::vector<std::string> scopes = bus_scopes(bus_numbers);
  for (std::size_t bus = 0; bus < scopes.size(); ++bus) {
    // sigrok ignores scopes, so the names themselves must differ.
    state_->buses.emplace_back(state_->vcd, scopes[bus],
                               scopes.size() == 1 ? "" : std::to_string(bus_numbers[bus]));
  }
}

bus_waveform::~bus_waveform() = default;

model::line_observer& bus_waveform::lines(int bus_index) { return state_->buses.at(bus_index); }

void bus_waveform::finish(picoseconds time) { state_->vcd.finish(time); }

}  // namespace is31sim::wave
