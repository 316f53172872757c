// The levels that a chip's pins settled at, instant by instant.
#pragma once

#include <string>
#include <vector>

#include "testbench/tests/reference/board.h"

namespace is31sim::tests {

struct pin_levels {
  picoseconds time{0};
  std::uint64_t sw = 0;  // a bit for each pin that conducts
  std::uint64_t cs = 0;
  bool intb = true;
};

class pin_history {
 public:
  // Replaces an earlier note for the same instant.
  void note(const pin_levels& levels);

  std::size_t size() const { return changes_.size(); }
  std::string difference_from(const pin_history& reference) const;  // empty if there is none

 private:
  std::vector<pin_levels> changes_;
};

void advance_and_look(reference::board& board, picoseconds time,
                      const std::vector<reference::chip*>& chips,
                      std::vector<pin_history>& histories);

}  // namespace is31sim::tests
