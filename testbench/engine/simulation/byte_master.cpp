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

void byte_master::step(picoseconds horizon) {
  if (is_stuck(symbol_start_)) {
    give_up();
    return;
  }
  const picoseconds time = next_step();
  switch (symbol_) {
    case symbol::address:
      finish_symbol(link_.address(time, message().address, message().is_read));
      break;
    case symbol::write:
      send_bytes(time, time < stuck_until() ? time : horizon);
      break;
    case symbol::read:
      *data() = link_.read(time);
      finish_symbol(!link_.last_byte_was_lost());
      break;
    case symbol::stop:
      measured_.stop_setup = timing_.stop_setup;
      last_stop_ = time;
      link_.stop(time, measured_);
      finish_symbol();
      break;
    default:
      send_start(time);
  }
}

void byte_master::send_start(picoseconds time) {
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
  finish_symbol();
}

void byte_master::send_bytes(picoseconds time, picoseconds horizon) {
  const picoseconds period = 9 * timing_.clock();
  std::size_t count = bytes_left();
  if (count > 1) {
    count = std::min<std::size_t>(count, (horizon - time) / period + 1);
  }
  const std::size_t taken = link_.write(time, period, data(), count);
  finish_symbol(taken > 0, std::max<std::size_t>(taken, 1));
}

}  // namespace is31sim
