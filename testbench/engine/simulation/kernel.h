// A fresh SystemC kernel, run from outside by plain blocking calls.
#pragma once

#include <is31sim/types.h>

namespace sc_core {
class sc_simcontext;
}

namespace is31sim {

// Every SystemC object made during its life belongs to it, and must be gone before it is.
class kernel {
 public:
  kernel();  // throws std::logic_error if another is alive
  kernel(const kernel&) = delete;
  kernel& operator=(const kernel&) = delete;
  ~kernel();

  picoseconds now() const;
  picoseconds next_activity() const;
  bool is_inside_process() const;

  void elaborate();
  // Runs all that happens up to and at `time`, unless pause() ends it sooner.
  void run_to(picoseconds time);
  void pause();

 private:
  void settle();

  sc_core::sc_simcontext* context_;
  sc_core::sc_simcontext* outer_context_;
  bool elaborated_ = false;
};

}  // namespace is31sim
