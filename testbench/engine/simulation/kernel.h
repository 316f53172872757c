// What keeps a run's time, and wakes each chip when it has something to do.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "models/chips/common/chip_core.h"

namespace is31sim {

// It is run from outside, by plain blocking calls.
class kernel {
 public:
  virtual ~kernel() = default;

  virtual model::chip_core& add_chip(const model::chip_setup& setup) = 0;

  picoseconds now() const { return skips_idle_time_ ? skipped_to_ : clock_time(); }
  picoseconds next_activity() const { return skips_idle_time_ ? idle_until_ : first_wake(); }
  // A chip will want to be woken then.
  void expect_wake(picoseconds time) { idle_until_ = std::clamp(time, skipped_to_, idle_until_); }

  void elaborate() {
    if (!std::exchange(elaborated_, true)) {
      holds_only_chips_ = start();
      find_idle_time();
    }
  }
  // Runs all that happens up to and at `time`, unless pause() ends it sooner.
  void run_to(picoseconds time) {
    if (skips_idle_time_ && time < idle_until_) {
      skipped_to_ = time;
      return;
    }
    skips_idle_time_ = false;
    run(time);
    find_idle_time();
  }
  virtual void pause() {}

 protected:
  // True if nothing can be woken but by expect_wake(). The clock then stands still between wakes,
  // since moving it would cost as much as a short transaction does.
  virtual bool start() { return false; }
  virtual void run(picoseconds time) = 0;
  virtual picoseconds clock_time() const = 0;
  virtual picoseconds first_wake() const = 0;

 private:
  void find_idle_time() {
    if (holds_only_chips_) {
      skipped_to_ = clock_time();
      idle_until_ = first_wake();
      skips_idle_time_ = true;
    }
  }

  bool elaborated_ = false;
  bool holds_only_chips_ = false;
  bool skips_idle_time_ = false;
  picoseconds skipped_to_{0};
  picoseconds idle_until_{0};
};

// A fresh SystemC kernel. Every SystemC object made during its life belongs to it, and must be gone
// before it is. Throws std::logic_error if another is alive, or a module was made before it.
std::unique_ptr<kernel> make_systemc_kernel();

// Needs no SystemC, and so can work inside a user's running kernel. It has no pins.
std::unique_ptr<kernel> make_plain_kernel();

}  // namespace is31sim
