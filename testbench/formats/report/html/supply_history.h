// The board's highest average current in each of a bounded number of equal slices of the run.
#pragma once

#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::report::html {

class supply_history {
 public:
  explicit supply_history(model::chip_list chips);

  // Before any chip changes at `time`, and at the end.
  void advance_to(picoseconds time);
  void on_output(const model::chip_core& chip, const model::output_change& change);

  std::string json() const;

 private:
  double board_ma(picoseconds from, picoseconds to) const;
  void make_room_for(picoseconds time);
  void raise(picoseconds time, double milliamps);

  model::chip_list chips_;
  std::vector<double> steady_ma_;  // by chip; right while it is not breathing
  std::vector<double> highest_ma_;
  picoseconds slice_ = std::chrono::nanoseconds{125};
  picoseconds reached_{0};
};

}  // namespace is31sim::report::html
