// The master at transaction level: no edges, and whole runs of bytes in one step.
#pragma once

#include "testbench/engine/simulation/bus_master.h"

namespace is31sim {

class byte_master final : public bus_master {
 public:
  using bus_master::bus_master;

  picoseconds next_step() const override;
  void step(picoseconds horizon) override;

 private:
  void send_start(picoseconds time);
  void send_bytes(picoseconds time, picoseconds horizon);

  model::measured_timing measured_;  // what a decoder on the wire would find
  picoseconds last_stop_ = model::never;
};

}  // namespace is31sim
