// Turns the levels of SCL and SDA into I2C symbols, and measures the intervals between them.
#pragma once

#include <algorithm>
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

  // Whether the next change, with SCL at this level, is neither a START or a STOP nor the fall of
  // SCL before a byte's first bit or its acknowledge.
  bool stays_inside_byte(bool scl) const { return !scl_ || (!scl && bits_ >= 1 && bits_ < 8); }

  // Forgets the transaction in progress.
  void abandon() { in_transaction_ = false; }

  bool in_transaction() const { return in_transaction_; }
  int bits_seen() const { return bits_; }
  std::uint8_t byte() const { return byte_; }
  bool acknowledged() const { return acknowledged_; }
  const measured_timing& timing() const { return timing_; }  // since the last START

 private:
  static void keep_shortest(picoseconds& shortest, picoseconds interval) {
    shortest = std::min(shortest, interval);
  }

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

// What follows runs for every edge, so it is inline.

inline bus_symbol line_decoder::feed(picoseconds time, bool scl, bool sda) {
  const bool clock_changed = scl != scl_;
  const bool data_changed = sda != sda_;
  scl_ = scl;
  sda_ = sda;
  if (data_changed) {
    if (scl && !clock_changed) {
      return sda ? on_stop(time) : on_start(time);
    }
    data_changed_ = time;
  }
  if (!clock_changed || !in_transaction_) {
    return bus_symbol::none;
  }
  return scl ? on_rise(time) : on_fall(time);
}

inline bus_symbol line_decoder::on_rise(picoseconds time) {
  rose_ = time;
  keep_shortest(timing_.low, time - fell_);
  if (data_changed_ != never) {
    keep_shortest(timing_.data_setup, time - data_changed_);
    data_changed_ = never;
  }
  if (++bits_ <= 8) {
    byte_ = static_cast<std::uint8_t>(byte_ << 1U | (sda_ ? 1U : 0U));
    return bus_symbol::none;
  }
  acknowledged_ = !sda_;
  return bus_symbol::acknowledge;
}

inline bus_symbol line_decoder::on_fall(picoseconds time) {
  if (bits_ == 0) {
    keep_shortest(timing_.start_hold, time - started_);
  } else {
    keep_shortest(timing_.high, time - rose_);
    keep_shortest(timing_.clock_period, time - fell_);
  }
  fell_ = time;
  if (bits_ == 0 || bits_ == 9) {
    bits_ = 0;
    return bus_symbol::byte_boundary;
  }
  return bits_ == 8 ? bus_symbol::byte : bus_symbol::bit_boundary;
}

}  // namespace is31sim::model
