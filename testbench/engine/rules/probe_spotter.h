// Tells probes, which only ask whether a device is there, from other transactions.
#pragma once

#include <array>

#include "models/i2c/transaction.h"

namespace is31sim::rules {

inline constexpr int address_count = 128;

class probe_spotter {
 public:
  // Must be given every transaction, in order.
  bool is_probe(const model::seen_transaction& transaction);

 private:
  struct history {
    bool pointer_just_set = false;  // its latest message with data was a pointer-only write
    bool register_written = false;
  };

  bool has_probe_shape(const model::seen_transaction& transaction) const;

  std::array<history, address_count> histories_;
};

}  // namespace is31sim::rules
