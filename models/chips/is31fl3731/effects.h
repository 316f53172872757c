// Autoplay, breath and blink as a function of time. All three pause while the chip is shut down.
#pragma once

#include <algorithm>
#include <vector>

#include "models/chips/common/effect_sample.h"

namespace is31sim::model::is31fl3731 {

// Frames in turn. Each fades in, is held, fades out and stays dark, or without breath is only held.
struct frame_sequence {
  int count = 1;
  int loops = 0;  // 0 is endless
  picoseconds hold{1};
  picoseconds fade_in{0}, fade_out{0}, dark{0};  // all 0 without breath

  picoseconds frame_length() const { return fade_in + hold + fade_out + dark; }
  bool operator==(const frame_sequence& other) const;
};

class effects {
 public:
  effects() { lay_out_steps(); }

  // Each of these changes things from the time last given to set_clock().
  void set_clock(picoseconds time, bool is_running);
  void set_first_frame(int frame) { first_frame_ = frame; }
  // The frame that is on show begins again with the new times.
  void set_sequence(const frame_sequence& sequence);
  void restart() { position_ = {}; }
  void set_blink_period(picoseconds period);  // 0 for none
  void restart_blink() { blink_position_ = {}; }

  // The rest hold for any time from then on.
  picoseconds finish_time() const;
  picoseconds period() const;  // after which everything repeats
  picoseconds round() const { return std::max(loop_length(), blink_period_); }  // shows each part
  std::size_t steps_a_loop() const { return steps_.size(); }
  effect_sample at(picoseconds time) const;

  struct share {
    effect_look look;
    picoseconds time;
  };
  // How long each step lasts in all from `from` until `to`, at a cost that does not grow with that.
  std::vector<share> shares(picoseconds from, picoseconds to) const;

  struct look_range {
    effect_look dimmest, brightest;
  };
  // For each frame on show between two times, both included: no look of it then is beyond these.
  std::vector<look_range> extremes(picoseconds from, picoseconds to) const;
  // How often the current can rise or fall across its range in `span`.
  std::int64_t most_ramps_in(picoseconds span) const;

 private:
  struct step {
    int frame;  // counted from the first
    std::uint8_t level;
    picoseconds ends;  // from the start of the loop
  };
  class tally;

  void lay_out_steps();
  picoseconds run_time(picoseconds time) const;
  picoseconds loop_length() const { return steps_.back().ends; }
  std::size_t step_at(picoseconds into_loop) const;
  bool blinks_lit(picoseconds run) const;
  picoseconds next_blink_edge(picoseconds run) const;
  void count_time(tally& lit, tally& unlit, picoseconds from, picoseconds to,
                  std::int64_t times) const;

  frame_sequence sequence_;
  std::vector<step> steps_;
  int first_frame_ = 0;
  picoseconds blink_period_{0};

  bool running_ = false;
  // At `base_` the sequence and the blink had run for these times.
  picoseconds base_{0};
  picoseconds position_{0};
  picoseconds blink_position_{0};
};

}  // namespace is31sim::model::is31fl3731
