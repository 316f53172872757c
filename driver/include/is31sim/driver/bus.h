// What the driver needs from the firmware: one I2C master and a delay.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace is31 {

enum class status : uint8_t {
  ok,
  nack,              // the address or a byte was not acknowledged
  bus_error,         // a timeout, lost arbitration or a stuck line
  invalid_argument,  // the driver refused the call and sent nothing
};

class bus {
 public:
  // One transaction: START, the 7-bit address, `reg`, `size` bytes of `data`, STOP.
  virtual status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) = 0;

  // Writes `reg`, then reads `size` bytes, after a repeated START or a STOP.
  virtual status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) = 0;

  // The most bytes that fit one transaction after the address, `reg` included: 32 on an AVR.
  virtual size_t buffer_size() const = 0;

  virtual void delay_us(uint16_t microseconds) = 0;

 protected:
  // Not virtual, so that no firmware links operator delete on the driver's account.
  ~bus() = default;
};

}  // namespace is31
