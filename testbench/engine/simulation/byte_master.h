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
  // Each is false, and sends nothing, if its time is past the horizon.
  bool send_start();
  bool send_address();
  bool send_bytes();
  bool receive_byte();
  bool send_stop();
  bool send_symbol();

  model::measured_timing measured_;  // what a decoder on the wire would find
  picoseconds last_stop_ = model::never;
};

}  // namespace is31sim
