// Gathers bytes into transactions for the bus's observers, whoever drove them.
#pragma once

#include <vector>

#include "models/i2c/bus_segment.h"
#include "models/i2c/transaction.h"

namespace is31sim {

class transaction_log {
 public:
  explicit transaction_log(int bus_index) { seen_.bus_index = bus_index; }

  void watch(model::bus_observer& observer) { observers_.push_back(&observer); }

  void start(picoseconds begin);  // does nothing at a repeated START
  model::seen_message& begin_message(picoseconds time, int address, bool is_read,
                                     const std::vector<model::bus_member>& addressed);
  model::seen_message& message() { return seen_.messages[message_count_ - 1]; }
  void add_data(const std::uint8_t* bytes, std::size_t count, bool nacked);
  void stop(picoseconds end, const model::measured_timing& timing, bool complete = true);

  void note_fault() { seen_.fault_injected |= open_; }
  void expect_nack() { seen_.nack_expected = true; }
  void note_ping() { seen_.asked_as_ping = true; }
  bool has_one_message() const { return message_count_ == 1; }
  bool is_open() const { return open_; }
  bool is_talking_to(int chip) const;

 private:
  std::vector<model::bus_observer*> observers_;
  model::seen_transaction seen_;
  std::size_t message_count_ = 0;  // the last transaction's messages are reused for their buffers
  bool open_ = false;
};

}  // namespace is31sim
