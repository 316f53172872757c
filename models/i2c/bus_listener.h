// Traffic that happens elsewhere: in a logic analyser's capture, or on a user's own signals.
#pragma once

#include <cstdint>

#include "models/i2c/transaction.h"

namespace is31sim::model {

// Times start at 0 or later and never go back. A byte's time is that of its acknowledge.
class bus_listener {
 public:
  virtual ~bus_listener() = default;

  virtual void on_start(picoseconds time) = 0;  // or a repeated START
  virtual void on_address(picoseconds time, int address, bool is_read, bool acknowledged) = 0;
  virtual void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) = 0;
  virtual void on_stop(picoseconds time, const measured_timing& timing) = 0;

  // Only for the waveform; skip them unless wants_lines().
  virtual bool wants_lines() const { return false; }
  virtual void on_lines(picoseconds /*time*/, bool /*scl*/, bool /*sda*/) {}
};

}  // namespace is31sim::model
