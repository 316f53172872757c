// What keeps a run's time, and wakes each chip when it has something to do.
#pragma once

#include <memory>

#include "models/chips/common/chip_core.h"

namespace is31sim {

// It is run from outside, by plain blocking calls.
class kernel {
 public:
  virtual ~kernel() = default;

  virtual model::chip_core& add_chip(const model::chip_setup& setup) = 0;

  virtual picoseconds now() const = 0;
  virtual picoseconds next_activity() const = 0;

  virtual void elaborate() {}
  // Runs all that happens up to and at `time`, unless pause() ends it sooner.
  virtual void run_to(picoseconds time) = 0;
  virtual void pause() {}
};

// A fresh SystemC kernel. Every SystemC object made during its life belongs to it, and must be gone
// before it is. Throws std::logic_error if another is alive, or a module was made before it.
std::unique_ptr<kernel> make_systemc_kernel();

// Needs no SystemC, and so can work inside a user's running kernel. It has no pins.
std::unique_ptr<kernel> make_plain_kernel();

}  // namespace is31sim
