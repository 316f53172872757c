// A device of ours, whose answers can be held against those of the real one in a capture.
#pragma once

#include <is31sim/i2c_device.h>

#include <optional>

namespace is31sim::model {

class modelled_device : public i2c_device {
 public:
  // Empty where the datasheet, or all that has been seen so far, leaves it open.
  virtual std::optional<bool> expected_ack(picoseconds time, bool is_read) const = 0;
  virtual bool next_read_is_known() const = 0;

  // The real one has ACKed its address where expected_ack() left that open.
  virtual void was_found_ready() {}
};

}  // namespace is31sim::model
