// What every device on a simulated I2C bus implements. Needs no SystemC.
#pragma once

#include <is31sim/types.h>

#include <cstddef>
#include <cstdint>

namespace is31sim {

// The bus may call ahead of SystemC's clock, so each call brings its own time. None may wait().
class i2c_device {
 public:
  virtual ~i2c_device() = default;

  // A message to one of its 7-bit addresses begins. True is ACK.
  virtual bool start(picoseconds time, int address, bool is_read) = 0;
  // True is ACK. After a NACK the device hears no more of the message.
  virtual bool write(picoseconds time, std::uint8_t byte) = 0;
  virtual std::uint8_t read(picoseconds time) = 0;
  // Every device that is connected sees each STOP, addressed or not.
  virtual void stop(picoseconds time) = 0;

  // Its message has ended with a repeated START in place of a STOP.
  virtual void repeated_start(picoseconds /*time*/) {}
  // For speed only: takes as many of `count` bytes, `period` apart, as it likes, and returns how
  // many. The bus offers the rest again. 0 is a NACK of the first.
  virtual std::size_t write_burst(picoseconds time, picoseconds /*period*/,
                                  const std::uint8_t* bytes, std::size_t /*count*/) {
    return write(time, bytes[0]) ? 1 : 0;
  }
};

}  // namespace is31sim
