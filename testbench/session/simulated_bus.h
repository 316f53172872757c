// The driver's bus interface over a simulation.
#pragma once

#include <is31sim/driver/bus.h>

#include <cstddef>
#include <cstdint>
#include <functional>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim {

class simulated_bus final : public is31::bus {
 public:
  static constexpr std::size_t default_buffer_size = 256;

  explicit simulated_bus(simulation& target, std::size_t buffer_size = default_buffer_size);
  // For a simulation that starts on first use.
  explicit simulated_bus(std::function<simulation&()> target, std::optional<int> bus_number = {});

  void set_buffer_size(std::size_t bytes) { buffer_size_ = bytes; }

  // Bytes that do not fit the buffer are dropped, which gives buffer-overflow.
  is31::status write(std::uint8_t address, std::uint8_t reg, const std::uint8_t* data,
                     std::size_t size) override;
  is31::status read(std::uint8_t address, std::uint8_t reg, std::uint8_t* data,
                    std::size_t size) override;
  std::size_t buffer_size() const override { return buffer_size_; }
  void delay_us(std::uint16_t microseconds) override;

 private:
  std::function<simulation&()> target_;
  std::optional<int> bus_;
  std::size_t buffer_size_ = default_buffer_size;
};

}  // namespace is31sim
