// Keeps a snapshot of a running board, reading each chip only when asked.
#pragma once

#include <optional>
#include <vector>

#include "models/i2c/transaction.h"
#include "testbench/formats/golden/snapshot.h"

namespace is31sim::report::golden {

class board_reader {
 public:
  board_reader(model::chip_list chips, int format);

  // Returns whether the event changes anything that a snapshot holds.
  bool note(const model::chip_core& chip, const model::chip_event& event);
  void note_change(const model::chip_core& chip, picoseconds time);

  void read(model::chip_set chips, const rules::bookmark_maker& make_bookmark);
  const snapshot& state() const { return state_; }

  // Call when state() is stored. Starts of an engine between two such calls count as one.
  void count_starts();

 private:
  struct chip_progress {
    std::optional<picoseconds> changed;  // since it was last read
    bool restarted = false;              // likewise
    bool has_new_start = false;          // read, and not yet counted
    std::array<std::int64_t, model::max_engines> starts{};
  };

  void read_chip(const model::chip_core& chip, picoseconds time);

  model::chip_list chips_;
  bool has_clocks_;
  snapshot state_;
  std::vector<chip_progress> progress_;
};

}  // namespace is31sim::report::golden
