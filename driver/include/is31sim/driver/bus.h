// What the driver needs from the firmware: one I2C master and a delay.
#pragma once

#include <stddef.h>
#include <stdint.h>

#if defined(__clang__)
#define IS31_NODISCARD __attribute__((warn_unused_result))
#elif __cplusplus >= 201703L || (defined(__GNUC__) && __GNUC__ >= 7)
#define IS31_NODISCARD [[nodiscard]]
#else
#define IS31_NODISCARD
#endif

// On request only, since firmware that ignores a status must go on building with -Werror.
#ifdef IS31_CHECK_STATUS
#define IS31_STATUS_ATTRIBUTE IS31_NODISCARD
#else
#define IS31_STATUS_ATTRIBUTE
#endif

namespace is31 {

enum class IS31_STATUS_ATTRIBUTE status : uint8_t {
  ok,
  nack,              // the address or a byte was not acknowledged
  bus_error,         // a timeout, lost arbitration or a stuck line
  invalid_argument,  // the driver refused the call and sent nothing
};

// From a queued chip only: not all has arrived yet, so flush again later. It is no enumerator,
// so that a switch over the four above stays complete.
constexpr status in_progress = static_cast<status>(4);

class bus {
 public:
  // One transaction: START, the 7-bit address, `reg`, `size` bytes of `data`, STOP.
  virtual status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) = 0;

  // Writes `reg`, then reads `size` bytes, after a repeated START or a STOP.
  virtual status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) = 0;

  // The most bytes that fit one transaction after the address, `reg` included: 32 on an AVR.
  virtual size_t buffer_size() const = 0;

  virtual void delay_us(uint16_t microseconds) = 0;

  // The driver's own: what a call that has come to `so_far` returns. A queue knows better.
  virtual status delivery_status(status so_far) { return so_far; }

 protected:
  // Not virtual, so that no firmware links operator delete on the driver's account.
  ~bus() = default;
};

}  // namespace is31
