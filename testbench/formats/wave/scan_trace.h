// The scan and the currents of a whole board, merged in order of time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/formats/wave/scan_cursor.h"

namespace is31sim::wave {

class scan_trace {
 public:
  scan_trace(vcd_file& vcd, const model::chip_list& chips, const std::vector<std::string>& scopes,
             const settings& wanted);

  scan_trace(const scan_trace&) = delete;  // the file calls back
  scan_trace& operator=(const scan_trace&) = delete;

  bool shows_anything() const { return shows_anything_; }

  picoseconds earliest_edge() const { return earliest_edge_; }  // none comes before this

  // Writes the edges before `time`. No register and no breath level changes before then.
  void write_before(picoseconds time) {
    constexpr std::chrono::microseconds less_than_two_frames{700};
    if (time > earliest_edge_) {
      if (time - earliest_edge_ > less_than_two_frames) {
        repeat_frames_before(time);
      }
      step_to(time);
    }
  }
  // Plays some of `other` before `limit`, and the edges between its steps. Those before its next
  // step are written already, and at equal times it goes first.
  void write_with(timed_text::position& other, picoseconds limit) {
    if (cursors_.size() == 1) {
      cursors_.front().take_edges_with(other, limit);
      earliest_edge_ = cursors_.front().next_edge();
    } else {
      vcd_.play(other, earliest_edge_ < limit ? earliest_edge_ + picoseconds{1} : limit);
    }
  }
  // For a time before the window: only reaches the state at `time`, whatever breathes on the way.
  void skip_to(picoseconds time);

  void on_breath_step(int chip);
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_event(const model::chip_core& chip, const model::chip_event& event);

  std::optional<picoseconds> brightest_moment() const;

 private:
  void step_to(picoseconds time);
  void merge_to(picoseconds time);
  std::optional<scan_cursor::rhythm> find_rhythm() const;
  void repeat_frames_before(picoseconds time);
  void show_board_supply();

  vcd_file& vcd_;
  std::vector<scan_cursor> cursors_;  // by chip
  picoseconds earliest_edge_{0};
  bool shows_anything_ = false;
  signal_id board_supply_ = no_signal;  // a lone chip's signal serves for the board
};

}  // namespace is31sim::wave
