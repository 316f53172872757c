#include "testbench/engine/simulation/transaction_log.h"

#include <algorithm>

namespace is31sim {
namespace {

// So that a master that never sends a STOP cannot fill the memory.
constexpr std::size_t most_messages_logged = 256;
constexpr std::size_t longest_message_logged = 65535;

}  // namespace

void transaction_log::start(picoseconds begin) {
  if (!open_) {
    open_ = true;
    message_count_ = 0;
    seen_.begin = begin;
    seen_.fault_injected = false;
    seen_.nack_expected = false;
    seen_.asked_as_ping = false;
  }
}

model::seen_message& transaction_log::begin_message(picoseconds time, int address, bool is_read) {
  if (message_count_ == most_messages_logged) {
    stop(time, {});
  }
  start(time);
  if (message_count_ == 0) {
    for (model::bus_observer* observer : observers_) {
      observer->on_begin(0, seen_.begin);
    }
  }
  if (seen_.messages.size() < ++message_count_) {
    seen_.messages.emplace_back();
  }
  model::seen_message& next = message();
  next.address = address;
  next.is_read = is_read;
  next.address_acknowledged = false;
  next.data_refused = false;
  next.length_is_known = false;
  next.length_asked = 0;
  next.data.clear();
  return next;
}

void transaction_log::add_data(const std::uint8_t* bytes, std::size_t count, bool refused) {
  model::seen_message& last = message();
  count = std::min(count, longest_message_logged - last.data.size());
  last.data.insert(last.data.end(), bytes, bytes + count);
  last.length_asked = std::max(last.length_asked, last.data.size());
  last.data_refused = refused;
}

void transaction_log::stop(picoseconds end, const model::measured_timing& timing, bool complete) {
  const bool has_messages = open_ && message_count_ > 0;
  open_ = false;
  if (!has_messages) {
    return;
  }
  seen_.messages.resize(message_count_);
  seen_.end = end;
  seen_.timing = timing;
  seen_.complete = complete;
  for (model::bus_observer* observer : observers_) {
    observer->on_transaction(seen_);
  }
}

bool transaction_log::is_talking_to(int address) const {
  return open_ && message_count_ > 0 && seen_.messages[message_count_ - 1].address == address;
}

}  // namespace is31sim
