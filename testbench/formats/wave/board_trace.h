// All of a waveform but its buses: the chips' signals and the findings, written as time is reached.
#pragma once

#include <algorithm>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/formats/wave/layout_writer.h"
#include "testbench/formats/wave/scan_trace.h"
#include "testbench/formats/wave/state_trace.h"

namespace is31sim::wave {

class board_trace {
 public:
  board_trace(vcd_file& vcd, const model::chip_list& chips, const settings& wanted,
              const std::vector<int>& bus_numbers);

  bool shows_scan() const { return scan_.shows_anything(); }

  // Writes all that comes before `time`, and moves the file there. False once the window is over.
  bool reach(picoseconds time) {
    const picoseconds until = std::min(time, window_.to);
    if (until > std::min(scan_.earliest_edge(), next_breath_step_)) {
      write_before(until);
    }
    written_ = std::max(written_, until);
    vcd_.move_to(time);
    return time <= window_.to;
  }

  // Plays a bus's text, and all that comes before its last step.
  void play(timed_text::position place) {
    while (!place.is_at_end() && reach(place.due)) {
      scan_.write_with(place, model::saturating_add(next_breath_step_, picoseconds{1}));
    }
  }

  void on_access(const model::chip_core& chip, const model::register_access& access) {
    scan_.on_access(chip, access);
  }
  void on_event(const model::chip_core& chip, const model::chip_event& event);

  void mark(std::string_view finding, picoseconds time);
  // The rules hear a burst before its bytes are drawn, so their marks must wait for those.
  void hold_marks_after(picoseconds time) {
    holds_marks_after_ = time;
    if (!held_marks_.empty()) {
      release_marks();
    }
  }

  // A little over two frames around the brightest slot, or everything if all stayed dark.
  layout_view opening_view() const;

 private:
  struct held_mark {
    std::string finding;
    picoseconds time;
  };

  void write_before(picoseconds time);
  void skip_to(picoseconds time);
  void show_breath(picoseconds time);
  void find_next_breath_step();
  void release_marks();
  void show_mark(std::string_view finding, picoseconds time);

  vcd_file& vcd_;
  model::chip_list chips_;
  std::vector<std::string> scopes_;
  time_window window_;
  scan_trace scan_;
  std::vector<state_trace> states_;  // by chip; empty if only the bus is traced
  picoseconds written_{0};
  picoseconds next_breath_step_ = model::never;

  signal_id finding_ = no_signal;
  signal_id finding_count_ = no_signal;
  std::int64_t findings_ = 0;
  picoseconds holds_marks_after_ = model::never;
  std::deque<held_mark> held_marks_;  // in order of time
};

}  // namespace is31sim::wave
