#include "testbench/tests/equivalence/pin_history.h"

#include <fmt/format.h>

#include <algorithm>

namespace is31sim::tests {
namespace {

bool same_levels(const pin_levels& a, const pin_levels& b) {
  return a.sw == b.sw && a.cs == b.cs && a.intb == b.intb;
}

}  // namespace

void pin_history::note(const pin_levels& levels) {
  if (!changes_.empty() && changes_.back().time == levels.time) {
    changes_.pop_back();
  }
  if (!same_levels(levels, changes_.empty() ? pin_levels{} : changes_.back())) {
    changes_.push_back(levels);
  }
}

std::string pin_history::difference_from(const pin_history& reference) const {
  const auto [ours, theirs] =
      std::mismatch(changes_.begin(), changes_.end(), reference.changes_.begin(),
                    reference.changes_.end(), [](const pin_levels& a, const pin_levels& b) {
                      return a.time == b.time && same_levels(a, b);
                    });
  if (ours == changes_.end() && theirs == reference.changes_.end()) {
    return {};
  }
  const auto describe = [](auto at, auto end) {
    return at == end ? "nothing"
                     : fmt::format("SW {:#x} CS {:#x} INTB {:d} at {} ps", at->sw, at->cs, at->intb,
                                   at->time.count());
  };
  return "the ports have " + describe(ours, changes_.end()) + ", the reference " +
         describe(theirs, reference.changes_.end());
}

void advance_and_look(reference::board& board, picoseconds time,
                      const std::vector<reference::chip*>& chips,
                      std::vector<pin_history>& histories) {
  const auto look = [&] {
    for (std::size_t nth = 0; nth < chips.size(); ++nth) {
      const reference::chip& chip = *chips[nth];
      histories[nth].note({board.now(), chip.sw_pins(), chip.cs_pins(), chip.intb()});
    }
  };
  look();
  board.advance_to(time, look);
}

}  // namespace is31sim::tests
