#include "testbench/engine/simulation/line_painter.h"

#include <algorithm>

namespace is31sim {

void line_painter::add(picoseconds time, bool scl, bool sda) {
  if (!observers_.empty() && (scl != scl_ || sda != sda_)) {
    edges_.push_back({time, scl, sda});
    scl_ = scl;
    sda_ = sda;
  }
}

void line_painter::add_bit(picoseconds fall, const model::master_timing& timing, bool level) {
  add(fall + timing.data_hold, false, level);
  add(fall + timing.low, true, level);
  add(fall + timing.clock(), false, level);
}

void line_painter::fit(picoseconds now, picoseconds time) {
  const auto is_earlier = [](const edge& one, const edge& other) { return one.time < other.time; };
  if (next_edge() >= now && std::is_sorted(edges_.begin(), edges_.end(), is_earlier)) {
    return;
  }
  const picoseconds step = std::max(time - now, picoseconds{0}) / edges_.size();
  for (auto each = edges_.rbegin(); each != edges_.rend(); ++each, time -= step) {
    each->time = time;
  }
}

void line_painter::plan_start(picoseconds now, picoseconds time,
                              const model::master_timing& timing) {
  if (!scl_) {
    const picoseconds rise = time - std::min(timing.start_setup, timing.high);
    add(rise - (timing.low - timing.data_hold), false, true);
    add(rise, true, true);
  }
  add(time, true, false);
  fit(now, time);
}

void line_painter::plan_start_hold(picoseconds time, const model::master_timing& timing) {
  add(time + timing.start_hold, false, false);
}

void line_painter::plan_byte(picoseconds now, picoseconds time, const model::master_timing& timing,
                             std::uint8_t byte) {
  if (observers_.empty()) {
    return;
  }
  for (int bit = 7; bit >= 0; --bit) {
    add_bit(time - (bit + 1) * timing.clock(), timing, (byte >> bit & 1U) != 0);
  }
  fit(now, time);
}

void line_painter::plan_acknowledge(picoseconds time, const model::master_timing& timing,
                                    bool acknowledged) {
  if (!observers_.empty()) {
    sda_ = acknowledged;  // so that all three edges are kept, and can still be changed
    add_bit(time, timing, !acknowledged);
  }
}

void line_painter::acknowledge_after_all() {
  if (edges_.size() == 3) {
    for (edge& each : edges_) {
      each.sda = sda_ = false;
    }
  }
}

void line_painter::plan_stop(picoseconds now, picoseconds time,
                             const model::master_timing& timing) {
  const picoseconds rise = time - timing.stop_setup;
  add(rise - (timing.low - timing.data_hold), false, false);
  add(rise, true, false);
  add(time, true, true);
  fit(now, time);
}

void line_painter::draw_next(picoseconds now) {
  for (model::line_observer* observer : observers_) {
    observer->on_lines(now, edges_.front().scl, edges_.front().sda);
  }
  edges_.pop_front();
}

void line_painter::forget() {
  edges_.clear();
  scl_ = sda_ = true;
}

}  // namespace is31sim
