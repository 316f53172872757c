#include "testbench/engine/rules/probe_spotter.h"

#include <algorithm>

namespace is31sim::rules {
namespace {

std::size_t length_of(const model::seen_message& message) {
  return std::max(message.length_asked, message.data.size());
}

std::size_t history_index(const model::seen_transaction& transaction,
                          const model::seen_message& message) {
  return message.chips != 0
             ? model::first_chip(message.chips)
             : model::max_chips + transaction.bus_index * model::address_count + message.address;
}

// Clocks with SDA left high, as when a master frees a stuck bus, read from the last address.
bool is_only_clocks(const model::seen_message& message) {
  return message.address == model::address_count - 1 && message.is_read &&
         !message.address_acknowledged && !message.length_is_known;
}

// `w1 0x00 r1`. A write-only chip NACKs the read's address, and a capture then shows no length.
bool is_ping(const model::seen_transaction& transaction) {
  const auto& messages = transaction.messages;
  if (!messages[0].address_acknowledged) {
    return transaction.asked_as_ping;
  }
  return messages.size() == 2 && messages[0].address == messages[1].address &&
         !messages[0].is_read && messages[0].data.size() == 1 && messages[0].data[0] == 0 &&
         messages[1].is_read && length_of(messages[1]) <= 1;
}

}  // namespace

bool probe_spotter::judge(const model::seen_transaction& transaction) {
  const bool probe = has_probe_shape(transaction);
  for (const auto& message : transaction.messages) {
    const std::size_t length = length_of(message);
    if (length == 0 && !message.is_read) {
      continue;
    }
    history& past = histories_[history_index(transaction, message)];
    past.pointer_just_set = !message.is_read && length == 1;
    past.register_written |= !message.is_read && message.data.size() > 1;
  }
  return probe;
}

bool probe_spotter::has_probe_shape(const model::seen_transaction& transaction) const {
  const auto& messages = transaction.messages;
  const model::seen_message& first = messages.front();
  const history& past = histories_[history_index(transaction, first)];
  if (messages.size() == 1 && first.is_read && length_of(first) <= 1) {
    const bool asked_for_nothing = length_of(first) == 0 && first.address_acknowledged;
    return asked_for_nothing || !past.pointer_just_set;
  }
  const auto is_empty = [](const model::seen_message& message) {
    return length_of(message) == 0 || is_only_clocks(message);
  };
  return std::all_of(messages.begin(), messages.end(), is_empty) ||
         (!past.register_written && is_ping(transaction));
}

}  // namespace is31sim::rules
