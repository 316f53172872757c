#include "testbench/engine/simulation/transaction_log.h"

#include <algorithm>

namespace is31sim {
namespace {

// So that a master that never sends a STOP cannot fill the memory.
constexpr std::size_t most_messages_logged = 256;
constexpr std::size_t longest_message_logged = 65535;

// Seen on the wire alone. A master that goes on from it was only asking who is there.
bool is_bare_refusal(const model::seen_message& message) {
  return !message.address_acknowledged && !message.length_is_known && message.data.empty();
}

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

model::seen_message& transaction_log::begin_message(
    picoseconds time, int address, bool is_read, const std::vector<model::bus_member>& addressed) {
  if (message_count_ == most_messages_logged ||
      (open_ && message_count_ > 0 && is_bare_refusal(message()))) {
    stop(time, {});
  }
  start(time);
  if (message_count_ == 0) {
    for (model::bus_observer* observer : observers_) {
      observer->on_begin(seen_.bus_index, seen_.begin);
    }
  }
  if (seen_.messages.size() < ++message_count_) {
    seen_.messages.emplace_back();
  }
  model::seen_message& next = message();
  next.address = address;
  next.chips = 0;
  next.has_other_device = false;
  for (const model::bus_member& member : addressed) {
    next.chips |= member.is_chip ? model::only_chip(member.index) : 0;
    next.has_other_device |= !member.is_chip;
  }
  next.is_read = is_read;
  next.address_acknowledged = false;
  next.data_nacked = false;
  next.length_is_known = false;
  next.length_asked = 0;
  next.data.clear();
  return next;
}

void transaction_log::add_data(const std::uint8_t* bytes, std::size_t count, bool nacked) {
  model::seen_message& last = message();
  count = std::min(count, longest_message_logged - last.data.size());
  last.data.insert(last.data.end(), bytes, bytes + count);
  last.length_asked = std::max(last.length_asked, last.data.size());
  last.data_nacked = nacked;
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

bool transaction_log::is_talking_to(int chip) const {
  return open_ && message_count_ > 0 &&
         (seen_.messages[message_count_ - 1].chips & model::only_chip(chip)) != 0;
}

}  // namespace is31sim
