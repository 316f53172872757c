// Turns the levels of SCL and SDA into I2C symbols, and measures the intervals between them.
#pragma once

#include <cstdint>

#include "models/i2c/transaction.h"

namespace is31sim::model {

enum class bus_symbol : std::uint8_t {
  none,
  start,
  repeated_start,
  stop,
  bit_boundary,  // SCL fell before one of a byte's bits 2 to 8
  byte,          // SCL fell after the eighth bit: byte() is whole, and the receiver answers
  acknowledge,   // SCL rose for the ninth: acknowledged() is valid
  byte_boundary  // SCL fell after the ninth, or after a START: the next byte may begin
};

class line_decoder {
 public:
  explicit line_decoder(bool scl = true, bool sda = true) : scl_(scl), sda_(sda) {}

  // If both lines change at once, SDA counts as having changed while SCL was low.
  bus_symbol feed(picoseconds time, bool scl, bool sda);

  // Forgets the transaction in progress.
  void abandon() { in_transaction_ = false; }

  bool in_transaction() const { return in_transaction_; }
  int bits_seen() const { return bits_; }
  std::uint8_t byte() const { return byte_; }
  bool acknowledged() const { return acknowledged_; }
  const measured_timing& timing() const { return timing_; }  // since the last START

 private:
  bus_symbol on_start(picoseconds time);
  bus_symbol on_stop(picoseconds time);
  bus_symbol on_rise(picoseconds time);
  bus_symbol on_fall(picoseconds time);

  bool scl_;
  bool sda_;
  bool in_transaction_ = false;
  bool acknowledged_ = false;
  int bits_ = 0;
  std::uint8_t byte_ = 0;
  picoseconds rose_{0};
  picoseconds fell_{0};
  picoseconds started_{0};
  picoseconds data_changed_ = never;
  picoseconds stopped_ = never;
  measured_timing timing_;
};

}  // namespace is31sim::model
