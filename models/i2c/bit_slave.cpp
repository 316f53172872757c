#include "models/i2c/bit_slave.h"

#include <algorithm>

#include "models/i2c/master_timing.h"

namespace is31sim::model {

void bit_slave::watch(line_observer& observer) {
  observers_.push_back(&observer);
  longest_burst_ = std::min(longest_burst_, observer.longest_burst());
}

void bit_slave::on_lines(picoseconds time, bool scl, bool sda) {
  for (line_observer* observer : observers_) {
    observer->on_lines(time, scl, sda);
  }
  const bus_symbol symbol = decoder_.feed(time, scl, sda);
  if (jammed_) {
    decoder_.abandon();
    return;
  }
  switch (symbol) {
    case bus_symbol::none:
      break;
    case bus_symbol::start:
    case bus_symbol::repeated_start:
      role_ = role::address;
      link_.start(time);
      break;
    case bus_symbol::stop:
      role_ = role::ignoring;
      link_.stop(time, decoder_.timing());
      for (line_observer* observer : observers_) {
        observer->on_idle(time);
      }
      break;
    case bus_symbol::bit_boundary:
      pulls_sda_ = role_ == role::sending && (outgoing_ << decoder_.bits_seen() & 0x80) == 0;
      break;
    case bus_symbol::byte:
      on_byte(time);
      break;
    case bus_symbol::acknowledge:
      on_acknowledge(time);
      break;
    case bus_symbol::byte_boundary:
      on_byte_boundary(time);
      break;
  }
}

void bit_slave::on_byte(picoseconds time) {
  const std::uint8_t byte = decoder_.byte();
  const bool is_read = (byte & 1U) != 0;
  for (line_observer* observer : observers_) {
    if (role_ == role::address) {
      observer->on_address(time, byte >> 1U, is_read);
    } else {
      observer->on_data(time, byte);
    }
  }

  pulls_sda_ = false;
  if (role_ == role::address) {
    pulls_sda_ = link_.address(time, byte >> 1U, is_read);
    role_ = !pulls_sda_ ? role::not_addressed : is_read ? role::about_to_send : role::receiving;
  } else if (role_ == role::receiving) {
    pulls_sda_ = link_.write(time, picoseconds{0}, &byte, 1) == 1;
    role_ = pulls_sda_ ? role::receiving : role::ignoring;
  }
}

// The decoder has measured this clock in the address byte, and stays at an acknowledge.
std::size_t bit_slave::take_burst(byte_burst burst) {
  burst.count = std::min(burst.count, longest_burst_);
  if (role_ != role::receiving || burst.count == 0) {
    return 0;
  }
  for (line_observer* observer : observers_) {
    observer->before_burst(burst);
  }
  const picoseconds period = 9 * burst.timing.clock();
  const std::size_t taken = link_.write(burst.time, period, burst.bytes, burst.count);
  pulls_sda_ = taken > 0;
  role_ = pulls_sda_ ? role::receiving : role::ignoring;
  burst.count = std::max<std::size_t>(taken, 1);
  for (line_observer* observer : observers_) {
    observer->after_burst(burst);
  }
  const std::size_t last = burst.count - 1;
  decoder_.feed(burst.time + period * last, false, (burst.bytes[last] & 1U) != 0);
  return burst.count;
}

void bit_slave::on_acknowledge(picoseconds time) {
  const bool acknowledged = decoder_.acknowledged();
  if (role_ == role::not_addressed) {
    link_.overhear_address(time, acknowledged);
    role_ = role::overhearing;
  } else if (role_ == role::overhearing) {
    link_.overhear_data(time, decoder_.byte(), acknowledged);
  }
  if (!acknowledged && (role_ == role::sending || role_ == role::overhearing)) {
    role_ = role::ignoring;
  }
}

void bit_slave::on_byte_boundary(picoseconds time) {
  if (role_ == role::about_to_send) {
    role_ = link_.read_follows() ? role::sending : role::ignoring;
  }
  if (role_ == role::sending) {
    outgoing_ = link_.read(time);
  }
  pulls_sda_ = role_ == role::sending && (outgoing_ & 0x80U) == 0;
}

void bit_slave::jam(bool jammed) {
  if (jammed) {
    role_ = role::ignoring;
    pulls_sda_ = false;
    decoder_.abandon();
  }
  jammed_ = jammed;
}

}  // namespace is31sim::model
