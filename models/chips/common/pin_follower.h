// The levels of a chip's output pins, edge by edge, for ports that a user has bound.
#pragma once

#include <cstdint>
#include <deque>

#include "models/chips/common/chip_core.h"

namespace is31sim::model {

// Keeps the slots of a chip that has run ahead, so that its edges still come at their own times.
class pin_follower final : public chip_observer {
 public:
  struct levels {
    pin_set conducting = 0;
    pin_set row = 0;  // those of them that serve the row
    picoseconds until = never;
  };

  // `time` never goes back, and the chip has reached it.
  levels levels_at(const chip_core& chip, picoseconds time);

  void before_change(const chip_core& chip, picoseconds time) override;
  void on_event(const chip_core& chip, const chip_event& event) override;
  bool follows_slots() const override { return true; }

 private:
  struct sampled_slot {
    scan_slot slot;
    picoseconds ends;  // the row's time, or when it was cut short
  };

  void sample_before(const chip_core& chip, picoseconds time);

  std::deque<sampled_slot> slots_;
  picoseconds sampled_until_{0};
};

}  // namespace is31sim::model
