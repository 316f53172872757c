#include "testbench/engine/simulation/bus_master.h"

#include <algorithm>

namespace is31sim {

void bus_master::begin(const transfer_request& request, picoseconds time,
                       const model::master_timing& timing) {
  request_ = &request;
  timing_ = timing;
  message_index_ = 0;
  byte_index_ = 0;
  status_ = transfer_status::ok;
  symbol_ = holds_bus_ ? symbol::repeated_start : symbol::start;
  symbol_start_ = time;
  link_.announce(request_, timing_);
  on_begin();
}

void bus_master::release() {
  symbol_ = symbol::idle;
  link_.announce(nullptr, timing_);
}

void bus_master::set_stuck(picoseconds from, picoseconds until) {
  if (!is_stuck(from)) {
    stuck_from_ = from;
  }
  stuck_until_ = std::max(stuck_until_, until);
}

picoseconds bus_master::condition_time() const {
  if (symbol_ == symbol::start) {
    return symbol_start_ + timing_.lead_in;
  }
  return symbol_start_ + timing_.low +
         (symbol_ == symbol::stop ? timing_.stop_setup : timing_.start_setup);
}

void bus_master::finish_symbol(bool acknowledged) {
  switch (symbol_) {
    case symbol::start:
    case symbol::repeated_start:
      finish_start();
      break;
    case symbol::address:
      finish_address(acknowledged);
      break;
    case symbol::write:
    case symbol::read:
      finish_data(acknowledged, 1);
      break;
    default:
      finish_stop();
  }
}

void bus_master::finish_start() {
  holds_bus_ = true;
  symbol_start_ = condition_time() + timing_.start_hold;
  symbol_ = symbol::address;
}

void bus_master::finish_address(bool acknowledged) {
  symbol_start_ += 9 * timing_.clock();
  after_byte(acknowledged, transfer_status::address_nack);
}

void bus_master::finish_data(bool acknowledged, std::size_t bytes) {
  symbol_start_ += 9 * timing_.clock() * static_cast<std::int64_t>(bytes);
  byte_index_ += bytes;
  after_byte(acknowledged, transfer_status::data_nack);
}

void bus_master::finish_stop() {
  holds_bus_ = false;
  symbol_start_ = condition_time() + timing_.lead_out;
  symbol_ = symbol::end;
}

inline void bus_master::after_byte(bool acknowledged, transfer_status nack) {
  if (!acknowledged) {
    status_ = nack;
    symbol_ = symbol::stop;
  } else if (bytes_left() > 0) {
    symbol_ = message().is_read ? symbol::read : symbol::write;
  } else if (message_index_ + 1 < request_->count) {
    ++message_index_;
    byte_index_ = 0;
    symbol_ = symbol::repeated_start;
  } else {
    symbol_ = request_->hold_bus ? symbol::end : symbol::stop;
  }
}

// Giving up takes a byte's time, so that a loop that retries at once still gets to the fault's end.
void bus_master::give_up() {
  link_.break_off(symbol_start_);
  status_ = transfer_status::bus_stuck;
  holds_bus_ = false;
  symbol_start_ += 9 * timing_.clock();
  symbol_ = symbol::end;
}

}  // namespace is31sim
