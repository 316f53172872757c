// Tells probes, which only ask whether a device is there, from other transactions.
#pragma once

#include <vector>

#include "models/i2c/transaction.h"

namespace is31sim::rules {

class probe_spotter {
 public:
  explicit probe_spotter(std::size_t bus_count)
      : histories_(model::max_chips + bus_count * model::address_count) {}

  // Must be given every transaction, in order.
  bool is_probe(const model::seen_transaction& transaction) {
    const model::seen_message& first = transaction.messages.front();
    if (transaction.messages.size() == 1 && !first.is_read && first.data.size() > 1 &&
        first.chips != 0) {
      histories_[model::first_chip(first.chips)] = {false, true};
      return false;
    }
    return judge(transaction);
  }

 private:
  struct history {
    bool pointer_just_set = false;  // its latest message with data was a pointer-only write
    bool register_written = false;
  };

  bool judge(const model::seen_transaction& transaction);  // one that is no plain write to a chip
  bool has_probe_shape(const model::seen_transaction& transaction) const;

  std::vector<history> histories_;  // by chip, and then by bus and address
};

}  // namespace is31sim::rules
