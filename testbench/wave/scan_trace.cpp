#include "testbench/wave/scan_trace.h"

#include <algorithm>

namespace is31sim::wave {

scan_trace::scan_trace(vcd_file& vcd, const model::chip_list& chips,
                       const std::vector<std::string>& scopes, const settings& wanted)
    : vcd_(vcd), edges_(chips.size()) {
  cursors_.reserve(chips.size());
  for (std::size_t index = 0; index < chips.size(); ++index) {
    cursors_.emplace_back(vcd, *chips[index], scopes[index], wanted);
    shows_anything_ = shows_anything_ || cursors_.back().shows_anything();
  }
  if (wanted.groups.current) {
    const signal_info info{board_scope, "supply_ma", signal_role::current, signal_kind::real};
    if (cursors_.size() == 1) {
      vcd.add_alias(info, cursors_.front().supply_signal());
    } else {
      board_supply_ = vcd.add(info);
      show_board_supply();
    }
  }
  if (!shows_anything_) {
    cursors_.clear();
    edges_.clear();
  }
}

void scan_trace::write_before(picoseconds time) {
  if (time > earliest_edge_) {
    repeat_frames_before(time);
    step_to(time);
  }
}

void scan_trace::skip_to(picoseconds time) {
  for (scan_cursor& cursor : cursors_) {
    cursor.skip_to(time);
  }
  step_to(time);
}

void scan_trace::resample(const model::chip_core& chip, picoseconds from) {
  if (shows_anything_) {
    cursors_[chip.setup().index].resample_from(from);
    earliest_edge_ = std::min(earliest_edge_, from);
  }
}

void scan_trace::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (shows_anything_) {
    cursors_[chip.setup().index].on_event(event);
    earliest_edge_ = std::min(earliest_edge_, event.time);
    show_board_supply();
  }
}

std::optional<picoseconds> scan_trace::brightest_moment() const {
  brightest_slot best;
  for (const scan_cursor& cursor : cursors_) {
    if (cursor.brightest().charge > best.charge) {
      best = cursor.brightest();
    }
  }
  return best.charge > 0 ? std::optional{best.start} : std::nullopt;
}

void scan_trace::step_to(picoseconds time) {
  const std::size_t count = cursors_.size();
  picoseconds next = model::never;
  for (std::size_t index = 0; index < count; ++index) {
    edges_[index] = cursors_[index].next_edge();
    next = std::min(next, edges_[index]);
  }
  while (next < time) {
    const picoseconds now = next;
    vcd_.move_to(now);
    next = model::never;
    for (std::size_t index = 0; index < count; ++index) {
      if (edges_[index] == now) {
        cursors_[index].take_edge();
        edges_[index] = cursors_[index].next_edge();
      }
      next = std::min(next, edges_[index]);
    }
    show_board_supply();
  }
  earliest_edge_ = next;
}

// If the board as a whole repeats itself, one frame is worked out and its text used again.
void scan_trace::repeat_frames_before(picoseconds time) {
  picoseconds from{0};
  picoseconds period{0};
  for (scan_cursor& cursor : cursors_) {
    const scan_cursor::rhythm rhythm = cursor.find_rhythm();
    from = std::max(from, rhythm.from);
    period = std::max(period, rhythm.frame);
  }
  if (period.count() == 0 || time - from < 2 * period) {
    return;
  }
  for (scan_cursor& cursor : cursors_) {
    const picoseconds frame = cursor.find_rhythm().frame;
    if (frame.count() != 0 && period.count() % frame.count() != 0) {
      return;
    }
  }
  step_to(from);
  vcd_.begin_loop();
  step_to(from + period);
  const std::int64_t repeats = (time - from) / period - 1;
  vcd_.repeat_loop(period, repeats);
  for (scan_cursor& cursor : cursors_) {
    cursor.shift(period * repeats);
  }
}

void scan_trace::show_board_supply() {
  if (board_supply_ != no_signal) {
    nanoamps sum = 0;
    for (const scan_cursor& cursor : cursors_) {
      sum += cursor.supply();
    }
    vcd_.set(board_supply_, to_real_milliamps(sum));
  }
}

}  // namespace is31sim::wave
