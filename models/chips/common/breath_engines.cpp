#include "models/chips/common/breath_engines.h"

#include <algorithm>

namespace is31sim::model {

void breath_engines::restart(picoseconds time) {
  started_ = true;
  finished_ = {};
  base_time_ = time;
  base_tick_ = 0;
  base_fraction_ = {};
}

void breath_engines::set_clock(picoseconds time, bool ticking, picoseconds tick) {
  const picoseconds run = run_time(time);
  base_tick_ += run / tick_;
  base_fraction_ = run % tick_;
  base_time_ = time;
  ticking_ = ticking && tick.count() > 0;
  if (ticking_ && tick != tick_) {
    tick_ = tick;
    base_fraction_ = {};
  }
}

picoseconds breath_engines::run_time(picoseconds time) const {
  return ticking_ && time > base_time_ ? base_fraction_ + (time - base_time_) : base_fraction_;
}

picoseconds breath_engines::time_of(std::int64_t tick) const {
  return ticking_ ? saturating_add(base_time_, (tick - base_tick_) * tick_ - base_fraction_)
                  : never;
}

picoseconds breath_engines::finish_time(int engine) const {
  const auto total = programs_[engine].total_ticks();
  return is_running(engine) && total ? time_of(*total) : never;
}

picoseconds breath_engines::next_finish() const {
  return started_ ? std::min({finish_time(0), finish_time(1), finish_time(2)}) : never;
}

unsigned breath_engines::collect_finished(picoseconds time) {
  unsigned ended = 0;
  for (int engine = 0; engine < count_; ++engine) {
    if (finish_time(engine) <= time) {
      finished_[engine] = true;
      ended |= 1U << engine;
    }
  }
  return ended;
}

breath_sample breath_engines::sample(int engine, picoseconds time) const {
  if (!started_) {
    return {};
  }
  const breath_program::step step = programs_[engine].step_at(tick_at(time));
  return {step.phase, step.level, step.ends ? time_of(*step.ends) : never};
}

breath_light breath_engines::light(int engine, picoseconds time) const {
  if (!started_) {
    return {};
  }
  const std::int64_t tick = tick_at(time);
  const auto change = programs_[engine].next_light_change(tick);
  return {programs_[engine].step_at(tick).level > 0, change ? time_of(*change) : never};
}

std::uint8_t breath_engines::brightest(int engine, picoseconds from, picoseconds to) const {
  return started_ ? programs_[engine].brightest(tick_at(from), tick_at(to)) : 0;
}

std::uint8_t breath_engines::dimmest(int engine, picoseconds from, picoseconds to) const {
  return started_ ? programs_[engine].dimmest(tick_at(from), tick_at(to)) : 0;
}

double breath_engines::level_seconds(int engine, picoseconds from, picoseconds to) const {
  if (!started_ || !ticking_) {
    return 0;
  }
  const breath_program& program = programs_[engine];
  const auto part_of_tick = [&](picoseconds time) {
    return program.step_at(tick_at(time)).level * to_seconds(run_time(time) % tick_);
  };
  const std::int64_t whole = program.level_sum(tick_at(to)) - program.level_sum(tick_at(from));
  return static_cast<double>(whole) * to_seconds(tick_) + part_of_tick(to) - part_of_tick(from);
}

}  // namespace is31sim::model
