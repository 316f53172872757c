// Internal: a bus of the C interface as an is31::bus.
#pragma once

#include <is31sim/driver_c.h>
#include "bus.h"

namespace is31 {
namespace detail {

static_assert(IS31_INVALID_ARGUMENT == static_cast<int>(status::invalid_argument) &&
                  IS31_IN_PROGRESS == static_cast<int>(in_progress),
              "the statuses of C and C++ are cast to each other");

// Holds an is31_bus, or a reference to one.
template <typename Calls>
class c_bus : public bus {
 public:
  explicit c_bus(const is31_bus& calls) : calls_(calls) {}

  status write(uint8_t address, uint8_t reg, const uint8_t* data, size_t size) override {
    return static_cast<status>(calls_.write(calls_.context, address, reg, data, size));
  }
  status read(uint8_t address, uint8_t reg, uint8_t* data, size_t size) override {
    return static_cast<status>(calls_.read(calls_.context, address, reg, data, size));
  }
  size_t buffer_size() const override { return calls_.buffer_size; }
  void delay_us(uint16_t microseconds) override { calls_.delay_us(calls_.context, microseconds); }

 private:
  Calls calls_;
};

}  // namespace detail
}  // namespace is31
