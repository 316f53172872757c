// The bus a byte at a time, from the side of whoever masters it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "models/i2c/transaction.h"

namespace is31sim::model {

// A written byte's time is the fall of SCL before its acknowledge; a read byte's, the fall before
// its first bit.
class byte_link {
 public:
  virtual ~byte_link() = default;

  virtual void start(picoseconds /*time*/) {}  // or a repeated START
  virtual bool address(picoseconds time, int address, bool is_read) = 0;
  // Returns how many bytes were taken, which may be fewer than offered. 0 is a NACK of the first.
  virtual std::size_t write(picoseconds time, picoseconds period, const std::uint8_t* bytes,
                            std::size_t count) = 0;
  virtual std::uint8_t read(picoseconds time) = 0;
  virtual void stop(picoseconds time, const measured_timing& timing) = 0;

  // On wires, a user's own module may answer an address that nothing here did. The first is called
  // at the acknowledge of each such address, and the second for each byte after an ACK.
  virtual void overhear_address(picoseconds /*time*/, bool /*acknowledged*/) {}
  virtual void overhear_data(picoseconds /*time*/, std::uint8_t /*byte*/, bool /*acknowledged*/) {}

  // False if the master is known to want no data from the read that it has begun.
  virtual bool read_follows() const { return true; }
};

}  // namespace is31sim::model
