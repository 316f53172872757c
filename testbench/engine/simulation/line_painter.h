// Draws SCL and SDA for a master that gives only the time of each byte.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "models/i2c/master_timing.h"
#include "models/i2c/transaction.h"

namespace is31sim {

// Edges wait here until the run reaches them, since a waveform takes everything in order of time.
class line_painter {
 public:
  void watch(model::line_observer& observer) { observers_.push_back(&observer); }
  const std::vector<model::line_observer*>& observers() const { return observers_; }

  // These plan the edges that lead up to `time`. Where the master has left them too little room
  // since `now`, they are drawn closer together.
  void plan_start(picoseconds now, picoseconds time, const model::master_timing& timing);
  void plan_byte(picoseconds now, picoseconds time, const model::master_timing& timing,
                 std::uint8_t byte);
  void plan_stop(picoseconds now, picoseconds time, const model::master_timing& timing);

  // These plan what follows `time`.
  void plan_start_hold(picoseconds time, const model::master_timing& timing);
  void plan_acknowledge(picoseconds time, const model::master_timing& timing, bool acknowledged);
  void acknowledge_after_all();  // the last byte read, if that is not yet drawn

  picoseconds next_edge() const { return edges_.empty() ? model::never : edges_.front().time; }
  void draw_next(picoseconds now);
  void forget();  // someone else has taken over the lines

 private:
  struct edge {
    picoseconds time;
    bool scl, sda;
  };

  void add(picoseconds time, bool scl, bool sda);
  void add_bit(picoseconds fall, const model::master_timing& timing, bool level);
  void fit(picoseconds now, picoseconds time);

  std::vector<model::line_observer*> observers_;
  std::deque<edge> edges_;
  bool scl_ = true;  // after the last edge planned
  bool sda_ = true;
};

}  // namespace is31sim
