#include "testbench/engine/simulation/byte_master.h"

#include <algorithm>

namespace is31sim {

picoseconds byte_master::next_step() const {
  if (!is_sending()) {
    return model::never;
  }
  if (symbol_ == symbol::read || is_stuck(symbol_start_)) {
    return symbol_start_;
  }
  if (symbol_ == symbol::address || symbol_ == symbol::write) {
    return symbol_start_ + 8 * timing_.clock();
  }
  return condition_time();
}

[[gnu::flatten]] void byte_master::step(picoseconds horizon) {
  horizon_ = horizon;
  if (is_stuck(symbol_start_)) {
    give_up();
  } else if (symbol_start_ < stuck_until()) {
    // A fault is coming, which any symbol may meet.
    horizon_ = next_step() < stuck_until() ? next_step() : horizon;
    send_symbol();
  } else {
    while (send_symbol()) {
    }
  }
}

inline bool byte_master::send_symbol() {
  switch (symbol_) {
    case symbol::start:
    case symbol::repeated_start:
      return send_start();
    case symbol::address:
      return send_address();
    case symbol::write:
      return send_bytes();
    case symbol::read:
      return receive_byte();
    case symbol::stop:
      return send_stop();
    default:
      return false;
  }
}

inline bool byte_master::send_start() {
  const picoseconds time = condition_time();
  if (time > horizon_) {
    return false;
  }
  if (symbol_ == symbol::start) {
    measured_ = {};
    measured_.bus_free = last_stop_ == model::never ? model::never : time - last_stop_;
  } else {
    measured_.start_setup = std::min(measured_.start_setup, timing_.start_setup);
  }
  // The clock may have changed since the START, if the bus was held.
  measured_.clock_period = std::min(measured_.clock_period, timing_.clock());
  measured_.low = std::min(measured_.low, timing_.low);
  measured_.high = std::min(measured_.high, timing_.high);
  measured_.start_hold = std::min(measured_.start_hold, timing_.start_hold);
  measured_.data_setup = std::min(measured_.data_setup, timing_.low - timing_.data_hold);
  link_.start(time);
  finish_start();
  return true;
}

inline bool byte_master::send_address() {
  const picoseconds time = symbol_start_ + 8 * timing_.clock();
  if (time > horizon_) {
    return false;
  }
  finish_address(link_.address(time, message().address, message().is_read));
  return true;
}

inline bool byte_master::send_bytes() {
  const picoseconds time = symbol_start_ + 8 * timing_.clock();
  if (time > horizon_) {
    return false;
  }
  const picoseconds period = 9 * timing_.clock();
  auto count = static_cast<std::int64_t>(bytes_left());
  if (picoseconds::rep span = 0; __builtin_mul_overflow(period.count(), count - 1, &span) ||
                                 span > (horizon_ - time).count()) {
    count = (horizon_ - time) / period + 1;
  }
  const std::size_t taken = link_.write(time, period, data(), count);
  finish_data(taken > 0, std::max<std::size_t>(taken, 1));
  return true;
}

inline bool byte_master::receive_byte() {
  if (symbol_start_ > horizon_) {
    return false;
  }
  *data() = link_.read(symbol_start_);
  finish_data(!link_.last_byte_was_lost(), 1);
  return true;
}

inline bool byte_master::send_stop() {
  const picoseconds time = condition_time();
  if (time > horizon_) {
    return false;
  }
  measured_.stop_setup = timing_.stop_setup;
  last_stop_ = time;
  link_.stop(time, measured_);
  finish_stop();
  return true;
}

}  // namespace is31sim
