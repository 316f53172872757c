// The chips' pins other than SCL and SDA.
#pragma once

#include <stdint.h>

namespace is31 {

// What an address pin is tied to.
enum class strap : uint8_t { gnd, scl, sda, vcc };

// A GPIO that drives SDB or IICRST.
class output_pin {
 public:
  virtual void set(bool high) = 0;

 protected:
  ~output_pin() = default;
};

}  // namespace is31
