// Stands for any device that is of no interest: it ACKs everything, and reads as FFh.
#pragma once

#include <is31sim/i2c_device.h>

#include "models/i2c/transaction.h"

namespace is31sim::model {

class plain_device final : public i2c_device {
 public:
  bool start(picoseconds /*time*/, int /*address*/, bool /*is_read*/) override { return true; }
  bool write(picoseconds /*time*/, std::uint8_t /*byte*/) override { return true; }
  std::size_t write_burst(picoseconds /*time*/, picoseconds /*period*/,
                          const std::uint8_t* /*bytes*/, std::size_t count) override {
    return count;
  }
  std::uint8_t read(picoseconds /*time*/) override { return undriven_byte; }
  void stop(picoseconds /*time*/) override {}
};

}  // namespace is31sim::model
