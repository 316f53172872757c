// A deliberately plain model of every part, which does work on every PWM tick. It shares no
// code or figure with models/: it is their oracle in the tests and the benchmark's baseline.
#pragma once

#include <memory>
#include <vector>

#include "testbench/tests/reference/chip.h"

namespace is31sim::reference {

// Chips on one SYNC wire. At one instant, timers act first, then inputs, then PWM ticks.
class board {
 public:
  board() = default;
  board(const board&) = delete;
  board& operator=(const board&) = delete;

  chip& add(const chip_description& description);

  picoseconds now() const { return now_; }

  // The next PWM tick or timer of any chip; not_due if there is none.
  picoseconds next_step() const;
  // Moves to next_step(), and does all that is due then.
  void step();

  // Moves to `time`, ready for an input. Calls `after_step` whenever a pin may have changed.
  template <typename Callback>
  void advance_to(picoseconds time, Callback after_step) {
    while (next_step() < time) {
      step();
      after_step();
    }
    run_timers(time);
    after_step();
  }

  void advance_to(picoseconds time) {
    advance_to(time, [] {});
  }

 private:
  friend class chip;

  // After an input: gives each chip its clock.
  void settle();
  void run_timers(picoseconds time);
  void find_next_timer();
  void begin_slots(const chip& clock);

  std::vector<std::unique_ptr<chip>> chips_;
  picoseconds now_{0};
  picoseconds next_timer_ = not_due;
};

}  // namespace is31sim::reference
