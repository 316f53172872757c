#include "testbench/formats/wave/scan_trace.h"

#include <algorithm>
#include <numeric>

namespace is31sim::wave {

scan_trace::scan_trace(vcd_file& vcd, const model::chip_list& chips,
                       const std::vector<std::string>& scopes, const settings& wanted)
    : vcd_(vcd) {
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
  }
  vcd.before_window([this] {
    for (scan_cursor& cursor : cursors_) {
      cursor.update_values();
    }
  });
}

void scan_trace::skip_to(picoseconds time) {
  for (scan_cursor& cursor : cursors_) {
    cursor.skip_to(time);
  }
  step_to(time);
}

void scan_trace::on_breath_step(int chip) {
  if (shows_anything_) {
    cursors_[chip].note_change();
  }
}

void scan_trace::on_access(const model::chip_core& chip, const model::register_access& access) {
  if (!shows_anything_) {
    return;
  }
  scan_cursor& cursor = cursors_[chip.setup().index];
  if (access.count > 1 && access.target.kind == model::register_kind::pwm) {
    cursor.note_pwm_run(access);
  } else {
    cursor.note_change();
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
  if (cursors_.size() != 1) {
    merge_to(time);
    return;
  }
  scan_cursor& only = cursors_.front();
  while (only.next_edge() < time) {
    only.take_edges(time);
  }
  earliest_edge_ = only.next_edge();
}

void scan_trace::merge_to(picoseconds time) {
  picoseconds next = model::never;
  for (const scan_cursor& cursor : cursors_) {
    next = std::min(next, cursor.next_edge());
  }
  while (next < time) {
    const picoseconds now = next;
    next = model::never;
    for (scan_cursor& cursor : cursors_) {
      if (cursor.next_edge() == now) {
        cursor.take_edges(now);
      }
      next = std::min(next, cursor.next_edge());
    }
    show_board_supply();
  }
  earliest_edge_ = next;
}

std::optional<scan_cursor::rhythm> scan_trace::find_rhythm() const {
  scan_cursor::rhythm board{};
  for (const scan_cursor& cursor : cursors_) {
    const scan_cursor::rhythm chip = cursor.find_rhythm();
    const auto [shorter, longer] = std::minmax(board.period, chip.period);
    if (shorter.count() != 0 && longer.count() % shorter.count() != 0) {
      return std::nullopt;
    }
    board = {std::max(board.from, chip.from), longer};
  }
  if (board.period.count() == 0) {
    return std::nullopt;
  }
  // Stamps repeat only after whole nanoseconds, which may take many PWM periods.
  return scan_cursor::rhythm{next_stamp_after(board.from),
                             picoseconds{std::lcm(board.period.count(), std::int64_t{1000})}};
}

// If the board as a whole repeats itself, one period is worked out and its text used again.
void scan_trace::repeat_frames_before(picoseconds time) {
  const std::optional<scan_cursor::rhythm> rhythm = find_rhythm();
  if (!rhythm) {
    return;
  }
  const auto period = std::chrono::duration_cast<std::chrono::nanoseconds>(rhythm->period);
  // One chip's slots are quick to play, so a loop takes longer to pay.
  const int fewest_periods = cursors_.size() == 1 ? 4 : 2;
  for (picoseconds from = rhythm->from; (time - from) / period >= fewest_periods;) {
    step_to(from);
    vcd_.begin_loop();
    from += period;
    step_to(from);
    const picoseconds repeated = period * vcd_.repeat_loop(period, (time - from) / period);
    for (scan_cursor& cursor : cursors_) {
      cursor.shift(repeated);
    }
    from += repeated;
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
