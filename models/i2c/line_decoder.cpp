#include "models/i2c/line_decoder.h"

namespace is31sim::model {
namespace {

void keep_shortest(picoseconds& shortest, picoseconds interval) {
  if (interval < shortest) {
    shortest = interval;
  }
}

}  // namespace

bus_symbol line_decoder::feed(picoseconds time, bool scl, bool sda) {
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

bus_symbol line_decoder::on_start(picoseconds time) {
  const bool repeated = in_transaction_;
  if (repeated) {
    keep_shortest(timing_.start_setup, time - rose_);
  } else {
    timing_ = {};
    timing_.bus_free = stopped_ == never ? never : time - stopped_;
  }
  in_transaction_ = true;
  started_ = time;
  data_changed_ = never;
  bits_ = 0;
  return repeated ? bus_symbol::repeated_start : bus_symbol::start;
}

bus_symbol line_decoder::on_stop(picoseconds time) {
  if (!in_transaction_) {
    return bus_symbol::none;
  }
  keep_shortest(timing_.stop_setup, time - rose_);
  in_transaction_ = false;
  stopped_ = time;
  return bus_symbol::stop;
}

bus_symbol line_decoder::on_rise(picoseconds time) {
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

bus_symbol line_decoder::on_fall(picoseconds time) {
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
