#include "testbench/formats/wave/scan_cursor.h"

namespace is31sim::wave {
namespace {

bool has_same_edges(const model::scan_slot& one, const model::scan_slot& other) {
  return one.duty == other.duty && one.scale == other.scale && one.step_ma == other.step_ma &&
         one.timing == other.timing;
}

}  // namespace

scan_cursor::scan_cursor(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
                         const settings& wanted)
    : vcd_(vcd),
      chip_(chip),
      drafter_(vcd, chip, scope, wanted),
      drafts_(chip.part().rows()),
      window_begins_(wanted.window.from) {
  find_next_slot(chip.now());
}

void scan_cursor::skip_to(picoseconds time) {
  note_change();  // a breath may have moved on
  const picoseconds last_slot_from = time - chip_.timing().slot();
  if (last_slot_from > next_slot_) {
    find_next_slot(last_slot_from);
  }
}

void scan_cursor::note_pwm_run(const model::register_access& run) {
  const int columns = chip_.part().columns();
  int row = run.target.index / columns;
  for (int byte = 0; byte < run.count; ++row) {
    holds_until_[row] = std::min(holds_until_[row], run.time + run.period * byte);
    byte = std::min(run.count, (row + 1) * columns - run.target.index);
    run_ends_ = last_byte_[row] = run.time + run.period * (byte - 1);
  }
}

void scan_cursor::on_event(const model::chip_event& event) {
  const bool blanks = event.has(model::chip_event::blanked);
  const nanoamps quiescent = to_nanoamps(chip_.supply_at(event.time).quiescent_ma);
  if (blanks || quiescent != drafter_.quiescent()) {
    interrupt_slot(event.time, quiescent, blanks);
  }
  note_change();
  find_next_slot(event.time);
}

void scan_cursor::update_values() {
  rewind_drafter();
  drafter_.update_pins();
}

// To the last edge that has been played.
void scan_cursor::rewind_drafter() {
  if (place_.is_at_end() || edges_taken() == 0) {
    drafter_.rest();
  } else {
    drafter_.seek(drafts_[row_].sample, edges_taken());
  }
}

scan_cursor::rhythm scan_cursor::find_rhythm() const {
  if (next_slot_ != model::never) {
    const model::scan_timing& timing = chip_.timing();
    return {next_slot_ >= run_ends_ ? next_slot_ : run_ends_ + timing.slot(), timing.frame()};
  }
  return {
      place_.is_at_end() ? picoseconds{0} : place_.origin + drafts_[row_].sample.timing.row_time(),
      {}};
}

void scan_cursor::shift(picoseconds whole_frames) {
  place_.origin += whole_frames;
  place_.due = model::saturating_add(place_.due, whole_frames);
  next_slot_ = model::saturating_add(next_slot_, whole_frames);
}

void scan_cursor::find_next_slot(picoseconds from) {
  const std::optional<model::scan_slot> slot = chip_.slot_from(from);
  next_slot_ = slot ? slot->start : model::never;
}

bool scan_cursor::begin_slot() {
  vcd_.move_to(next_slot_);
  const bool is_known = next_slot_ < holds_until_[next_row_] && place_.is_at_end();
  if (!is_known && !sample_next_slot()) {
    return false;
  }
  row_ = next_row_;
  const slot_draft& slot = drafts_[row_];
  place_ = slot.edges.start_at(next_slot_);
  if (slot.charge > brightest_.charge && next_slot_ >= window_begins_) {
    brightest_ = {next_slot_, slot.charge};
  }
  next_slot_ += slot.sample.timing.slot();
  next_row_ = row_ + 1 == slot.sample.timing.rows ? 0 : row_ + 1;
  return true;
}

bool scan_cursor::sample_next_slot() {
  const std::optional<model::scan_slot> sample = chip_.slot_from(next_slot_);
  if (!sample) {
    interrupt_slot(next_slot_, drafter_.quiescent(), true);
    next_slot_ = model::never;
    return false;
  }
  next_slot_ = sample->start;
  const int row = next_row_ = sample->row;
  slot_draft& slot = drafts_[row];
  const bool cuts_in = !place_.is_at_end();
  if (cuts_in || !can_reuse_[row] || !has_same_edges(*sample, slot.sample)) {
    rewind_drafter();
    slot.sample = *sample;
    drafter_.draft(slot);
  }
  can_reuse_[row] = !cuts_in;
  holds_until_[row] = !cuts_in && sample->start >= last_byte_[row] ? model::never : picoseconds{0};
  return true;
}

// The supply in every draft has the old quiescent current in it.
void scan_cursor::interrupt_slot(picoseconds time, nanoamps quiescent, bool blanks) {
  rewind_drafter();
  const timed_text edge = drafter_.draft_event(quiescent, blanks);
  timed_text::position event = edge.start_at(time);
  vcd_.play(event, time);
  can_reuse_.reset();
  note_change();
  if (blanks) {
    place_ = {};
  } else if (!place_.is_at_end()) {
    const std::size_t taken = edges_taken();
    drafter_.draft(drafts_[row_]);
    place_ = drafts_[row_].edges.start_at(place_.origin);
    while (edges_taken() < taken) {
      place_.advance();
    }
  }
}

}  // namespace is31sim::wave
