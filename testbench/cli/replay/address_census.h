// Who is on a captured bus.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "testbench/cli/replay/part_evidence.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim::replay {

class address_census {
 public:
  void on_address(int address, bool is_read, bool acknowledged);
  void on_write(std::uint8_t byte, bool acknowledged);
  void on_stop() { ++transaction_; }

  // Lines for a report: each address that is none of the board's chips, and the options that would
  // add the LED drivers among them.
  std::vector<std::string> describe(const board_spec& board) const;

 private:
  struct device {
    std::int64_t transactions = 0;
    std::int64_t last_transaction = -1;
    std::int64_t refusals = 0;
    std::int64_t answers = 0;
    part_evidence evidence;
  };

  std::map<int, device> devices_;
  device* addressed_ = nullptr;  // null if it did not answer
  std::int64_t transaction_ = 0;
};

}  // namespace is31sim::replay
