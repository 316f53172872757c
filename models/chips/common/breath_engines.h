// A chip's breath engines on their common clock, which can pause and change its rate.
#pragma once

#include <array>
#include <cstdint>

#include "models/chips/common/breath.h"
#include "models/chips/common/capacity.h"

namespace is31sim::model {

class breath_engines {
 public:
  explicit breath_engines(int count) : count_(count) {}

  int count() const { return count_; }
  const breath_program& program(int engine) const { return programs_[engine]; }
  void load(int engine, const breath_program& program) { programs_[engine] = program; }

  void restart(picoseconds time);
  void halt() { started_ = false; }
  // A pause keeps the part of a tick that has run; a new tick length starts that tick again.
  void set_clock(picoseconds time, bool ticking, picoseconds tick);

  bool is_running(int engine) const { return started_ && !finished_[engine]; }
  picoseconds next_finish() const;
  // A bit for each engine that has come to its end by `time` and was not yet collected.
  unsigned collect_finished(picoseconds time);

  breath_sample sample(int engine, picoseconds time) const;
  breath_light light(int engine, picoseconds time) const;
  picoseconds cycle(int engine) const { return tick_ * programs_[engine].cycle_ticks(); }
  std::uint8_t brightest(int engine, picoseconds from, picoseconds to) const;
  std::uint8_t dimmest(int engine, picoseconds from, picoseconds to) const;
  double level_seconds(int engine, picoseconds from, picoseconds to) const;

 private:
  picoseconds run_time(picoseconds time) const;
  std::int64_t tick_at(picoseconds time) const { return base_tick_ + run_time(time) / tick_; }
  picoseconds time_of(std::int64_t tick) const;
  picoseconds finish_time(int engine) const;

  int count_;
  std::array<breath_program, max_engines> programs_;
  std::array<bool, max_engines> finished_{};
  bool started_ = false;
  bool ticking_ = false;
  picoseconds tick_{1};
  // At `base_time_` the clock stood `base_fraction_` into tick `base_tick_`.
  picoseconds base_time_{0};
  std::int64_t base_tick_ = 0;
  picoseconds base_fraction_{0};
};

}  // namespace is31sim::model
