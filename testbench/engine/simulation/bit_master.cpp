#include "testbench/engine/simulation/bit_master.h"

#include <algorithm>

namespace is31sim {

void bit_master::on_begin() { schedule(action::begin_symbol, symbol_start_); }

void bit_master::schedule(action next_action, picoseconds time) {
  action_ = next_action;
  next_ = time;
}

void bit_master::drive(bool scl, bool sda) {
  sda_ = sda;
  wire_.drive(next_, scl, sda);
}

// Inside a byte no chip hears anything, so nothing can come to pass before the horizon.
void bit_master::step(picoseconds horizon) {
  if (bit_ == 8 && send_burst(horizon)) {
    return;
  }
  do {
    act();
  } while (is_byte() && bit_ >= 1 && bit_ < 8 && next_ <= horizon);
}

// Goes from before one acknowledge's clock to before another's, if whole bytes fit the horizon.
bool bit_master::send_burst(picoseconds horizon) {
  const picoseconds period = 9 * timing_.clock();
  const picoseconds time = fell_ + period;
  if (time > horizon || action_ == action::end_bit || !is_byte() || message().is_read ||
      symbol_start_ < stuck_until()) {
    return false;
  }
  const std::size_t present = symbol_ == symbol::write ? 1 : 0;
  const std::size_t count =
      std::min<std::size_t>(bytes_left() - present, (horizon - time) / period + 1);
  const std::size_t sent = wire_.send_burst({time, timing_, data() + present, count});
  if (sent == 0) {
    return false;
  }
  finish_symbol();
  if (sent > 1) {
    finish_data(true, sent - 1);
  }
  sda_ = (*data() & 1U) != 0;
  next_ = time + period * (sent - 1);
  begin_bit();
  return true;
}

void bit_master::act() {
  switch (action_) {
    case action::begin_symbol:
      begin_symbol();
      break;
    case action::change_data:
      drive(false, !sda_);
      schedule(action::raise_clock, fell_ + timing_.low);
      break;
    case action::raise_clock:
      raise_clock();
      break;
    case action::end_bit:
      end_bit();
      break;
    case action::make_condition:
      make_condition();
      break;
  }
}

bool bit_master::is_byte() const {
  return symbol_ == symbol::address || symbol_ == symbol::write || symbol_ == symbol::read;
}

bool bit_master::level_to_send() const {
  if (!is_byte()) {
    return symbol_ == symbol::repeated_start;
  }
  if (symbol_ == symbol::read) {
    return bit_ < 8 || bytes_left() == 1 || link_.last_byte_was_lost();
  }
  const unsigned byte =
      symbol_ == symbol::write ? *data() : message().address << 1U | (message().is_read ? 1 : 0);
  return bit_ == 8 || (byte << bit_ & 0x80U) != 0;
}

void bit_master::begin_symbol() {
  if (is_stuck(symbol_start_)) {
    wire_.jam(next_, true);
    drive(true, true);
    give_up();
  } else if (symbol_ == symbol::start) {
    schedule(action::make_condition, condition_time());
  } else {
    bit_ = 0;
    begin_bit();
  }
}

void bit_master::begin_bit() {
  fell_ = next_;
  drive(false, sda_);
  if (level_to_send() != sda_) {
    schedule(action::change_data, fell_ + timing_.data_hold);
  } else {
    schedule(action::raise_clock, fell_ + timing_.low);
  }
}

void bit_master::raise_clock() {
  drive(true, sda_);
  if (is_byte()) {
    schedule(action::end_bit, next_ + timing_.high);
  } else {
    schedule(action::make_condition, condition_time());
  }
}

void bit_master::end_bit() {
  const bool level = wire_.sda();
  if (bit_++ < 8) {
    received_ = received_ << 1U | (level ? 1U : 0U);
    begin_bit();
    return;
  }
  if (symbol_ == symbol::read) {
    *data() = static_cast<std::uint8_t>(received_);
    finish_symbol(!link_.last_byte_was_lost());
  } else {
    finish_symbol(!level);
  }
  if (is_sending()) {
    begin_symbol();
  }
}

void bit_master::make_condition() {
  drive(true, symbol_ == symbol::stop);
  finish_symbol();
  schedule(action::begin_symbol, symbol_start_);
}

}  // namespace is31sim
