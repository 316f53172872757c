// Traffic that has already happened elsewhere.
#pragma once

#include <cstdint>

#include "models/i2c/transaction.h"

namespace is31sim {

// Each call first runs the simulation to its time. The acknowledges and read data given are the
// truth: a refused byte is not applied, and where a model would have answered otherwise that is
// capture-mismatch.
class replay_port {
 public:
  virtual ~replay_port() = default;

  virtual void start(picoseconds time) = 0;  // or a repeated START
  virtual void address(picoseconds time, int address, bool is_read, bool acknowledged) = 0;
  virtual void write(picoseconds time, std::uint8_t byte, bool acknowledged) = 0;
  virtual void read(picoseconds time, std::uint8_t byte) = 0;
  virtual void stop(picoseconds time, const model::measured_timing& timing) = 0;

  // Only for the waveform; skip them unless wants_lines().
  virtual bool wants_lines() const = 0;
  virtual void lines(picoseconds time, bool scl, bool sda) = 0;
};

}  // namespace is31sim
