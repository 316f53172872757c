// Figures of the whole board's supply current.
#pragma once

#include <is31sim/types.h>

namespace is31sim::meters {

// Separate oscillators drift, so a sum over chips that have them is only a bound.
struct board_current {
  double ma = 0;
  bool is_bound = false;

  void raise_to(const board_current& seen) {
    if (seen.ma > ma) {
      *this = seen;
    }
  }
};

struct board_supply : supply_current {
  bool max_is_bound = false;
  bool peak_is_bound = false;
};

}  // namespace is31sim::meters
