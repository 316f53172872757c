#include "testbench/formats/wave/board_trace.h"

namespace is31sim::wave {

board_trace::board_trace(vcd_file& vcd, const model::chip_list& chips, const settings& wanted,
                         const std::vector<int>& bus_numbers)
    : vcd_(vcd),
      chips_(chips),
      scopes_(chip_scopes(chips, bus_numbers)),
      window_(wanted.window),
      scan_(vcd, chips, scopes_, wanted) {
  if (wanted.groups.state || scan_.shows_anything()) {
    states_.reserve(chips.size());
    for (std::size_t index = 0; index < chips.size(); ++index) {
      states_.emplace_back(vcd, *chips[index], scopes_[index], wanted.groups.state);
    }
    find_next_breath_step();
  }
  if (wanted.groups.state) {
    finding_ = vcd.add({board_scope, "finding", signal_role::finding, signal_kind::word});
    finding_count_ =
        vcd.add({board_scope, "finding_count", signal_role::finding, signal_kind::number, 32});
  }
}

void board_trace::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (reach(event.time) && !states_.empty()) {
    states_[chip.setup().index].show_status(event.time);
    find_next_breath_step();
    scan_.on_event(chip, event);
  }
}

void board_trace::mark(std::string_view finding, picoseconds time) {
  if (finding_ == no_signal) {
    return;
  }
  if (time <= holds_marks_after_) {
    show_mark(finding, time);
    return;
  }
  const auto later = std::find_if(held_marks_.begin(), held_marks_.end(),
                                  [time](const held_mark& held) { return held.time > time; });
  held_marks_.insert(later, {std::string{finding}, time});
}

layout_view board_trace::opening_view() const {
  const time_window all{std::min(window_.from, written_), written_};
  const std::optional<picoseconds> moment = scan_.brightest_moment();
  if (!moment) {
    return {all, all.to};
  }
  const picoseconds frame = chips_.front()->timing().frame();
  const picoseconds span = std::min(frame * 9 / 4, all.to - all.from);
  const picoseconds from = std::clamp(*moment - frame, all.from, all.to - span);
  return {{from, from + span}, *moment};
}

void board_trace::write_before(picoseconds time) {
  if (written_ < window_.from) {
    skip_to(std::min(time, window_.from));
  }
  while (next_breath_step_ < time) {
    scan_.write_before(next_breath_step_);
    show_breath(next_breath_step_);
  }
  scan_.write_before(time);
}

void board_trace::skip_to(picoseconds time) {
  scan_.skip_to(time);
  if (next_breath_step_ < time) {
    show_breath(time);
  }
}

void board_trace::show_breath(picoseconds time) {
  vcd_.move_to(time);
  for (std::size_t chip = 0; chip < states_.size(); ++chip) {
    if (states_[chip].next_breath_step() <= time) {
      states_[chip].show_breath(time);
      scan_.on_breath_step(static_cast<int>(chip));
    }
  }
  find_next_breath_step();
}

void board_trace::find_next_breath_step() {
  next_breath_step_ = model::never;
  for (const state_trace& chip : states_) {
    next_breath_step_ = std::min(next_breath_step_, chip.next_breath_step());
  }
}

void board_trace::release_marks() {
  while (!held_marks_.empty() && held_marks_.front().time <= holds_marks_after_) {
    show_mark(held_marks_.front().finding, held_marks_.front().time);
    held_marks_.pop_front();
  }
}

void board_trace::show_mark(std::string_view finding, picoseconds time) {
  if (reach(time)) {
    vcd_.set_word(finding_, safe_word(finding));
    vcd_.set(finding_count_, ++findings_ & 0xFFFF'FFFF);
  }
}

}  // namespace is31sim::wave
