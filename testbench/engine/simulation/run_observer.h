#pragma once

#include "models/chips/common/facts.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/simulation/stimulus.h"
#include "testbench/engine/simulation/transfer.h"

namespace is31sim {

// For whatever records a whole run.
class run_observer : public model::chip_observer, public model::bus_observer {
 public:
  // Our master begins a transfer. Unlike the wire, this shows what a NACK kept from being sent.
  virtual void on_transfer(int /*bus_index*/, const transfer_request& /*request*/) {}
  // No transaction shows it, so it counts in no figure and no rule.
  virtual void on_lost_transfer(const lost_transfer& /*lost*/) {}
  virtual void on_stimulus(picoseconds /*time*/, const stimulus& /*applied*/) {}
  // Every chip has been advanced to `time`, and nothing follows.
  virtual void on_end(picoseconds /*time*/) {}

  // For whoever is about to give it to a board.
  run_observer& following(effect_steps steps) {
    effect_steps_ = steps;
    return *this;
  }
  effect_steps follows_effects() const final { return effect_steps_; }

 private:
  effect_steps effect_steps_ = effect_steps::none;
};

}  // namespace is31sim
