#pragma once

#include <is31sim/driver.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace is31sim::tests {

// A write is its register and data. The other steps are marked by a negative first number.
using step = std::vector<int>;
using steps = std::vector<step>;

inline step read_of(int reg, int size) { return {-1, reg, size}; }
inline step pause_of(int microseconds) { return {-2, microseconds}; }
inline step pin_at(bool high) { return {-3, high ? 1 : 0}; }

inline step burst(int reg, int size, int value) {
  step bytes(size + 1, value);
  bytes[0] = reg;
  return bytes;
}

// A bus and a pin that answer everything, and write down what they were asked.
class recording_bus final : public is31::bus, public is31::output_pin {
 public:
  explicit recording_bus(std::size_t buffer = 256) : buffer_(buffer) {}

  is31::status write(std::uint8_t, std::uint8_t reg, const std::uint8_t* data,
                     std::size_t size) override {
    step bytes(data, data + size);
    bytes.insert(bytes.begin(), reg);
    return note(bytes);
  }
  is31::status read(std::uint8_t, std::uint8_t reg, std::uint8_t* data, std::size_t size) override {
    std::fill_n(data, size, answer);
    return note(read_of(reg, static_cast<int>(size)));
  }
  std::size_t buffer_size() const override { return buffer_; }
  void delay_us(std::uint16_t microseconds) override { log_.push_back(pause_of(microseconds)); }
  void set(bool high) override { log_.push_back(pin_at(high)); }

  // The steps since the last call.
  steps take() { return std::exchange(log_, {}); }
  // Counts from 1.
  void fail_transfer(int nth) { until_failure_ = nth; }

  std::uint8_t answer = 0;

 private:
  is31::status note(const step& transfer) {
    log_.push_back(transfer);
    return --until_failure_ == 0 ? is31::status::bus_error : is31::status::ok;
  }

  std::size_t buffer_;
  int until_failure_ = 0;
  steps log_;
};

}  // namespace is31sim::tests
