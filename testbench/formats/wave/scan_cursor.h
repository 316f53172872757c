// Follows one chip's scan. Each row's slot is drafted when it changes, and played every frame.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

#include "testbench/formats/wave/slot_drafter.h"

namespace is31sim::wave {

// The slot that drew the most charge, which is where a viewer should open.
struct brightest_slot {
  picoseconds start{0};
  std::int64_t charge = 0;
};

class scan_cursor {
 public:
  scan_cursor(vcd_file& vcd, const model::chip_core& chip, const std::string& scope,
              const settings& wanted);

  bool shows_anything() const { return drafter_.shows_anything(); }
  signal_id supply_signal() const { return drafter_.supply_signal(); }
  nanoamps supply() const {
    return drafter_.quiescent() +
           (place_.is_at_end() ? 0 : drafts_[row_].led_current[edges_taken()]);
  }
  const brightest_slot& brightest() const { return brightest_; }

  picoseconds next_edge() const { return std::min(place_.due, next_slot_); }
  // Takes the next edge, and any more of the same slot before `limit`.
  void take_edges(picoseconds limit) {
    if (next_slot_ > place_.due || begin_slot()) {
      vcd_.play(place_, std::min(limit, next_slot_));
    }
  }

  // Plays `other`, which is due no later than the next edge, with the edges that come between its
  // steps. It may stop before `limit`.
  void take_edges_with(timed_text::position& other, picoseconds limit) {
    vcd_.play_merged(other, place_, next_slot_ < limit ? next_slot_ + picoseconds{1} : limit);
  }

  void skip_to(picoseconds time);  // past every slot that is over by then
  // What slots sample has changed: in any row, or in those that a run of PWM bytes has reached.
  void note_change() { holds_until_.fill(picoseconds{0}); }
  void note_pwm_run(const model::register_access& run);
  void on_event(const model::chip_event& event);
  void update_values();  // gives the file's signals the values that have been played

  // While the chip does not change, the scan repeats itself after `from`. The period is 0 if it
  // does not scan.
  struct rhythm {
    picoseconds from;
    picoseconds period;
  };
  rhythm find_rhythm() const;
  void shift(picoseconds whole_frames);

 private:
  using row_times = std::array<picoseconds, model::max_rows>;

  std::size_t edges_taken() const { return drafts_[row_].edges.steps_before(place_); }
  void rewind_drafter();
  void find_next_slot(picoseconds from);
  bool begin_slot();  // false if the scan has stopped
  bool sample_next_slot();
  void interrupt_slot(picoseconds time, nanoamps quiescent, bool blanks);

  vcd_file& vcd_;
  const model::chip_core& chip_;
  slot_drafter drafter_;

  // All by row. A draft that can be reused serves for any slot with the same sample, and up to
  // `holds_until_` no sample need be taken.
  std::vector<slot_draft> drafts_;
  std::bitset<model::max_rows> can_reuse_;
  row_times holds_until_{};
  row_times last_byte_{};  // of the latest run that reached it
  picoseconds run_ends_{0};

  picoseconds next_slot_ = model::never;
  int next_row_ = 0;

  // The slot in progress.
  int row_ = 0;
  timed_text::position place_;

  picoseconds window_begins_;
  brightest_slot brightest_;
};

}  // namespace is31sim::wave
