// The board's highest average current in each of a bounded number of equal slices of the run.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "testbench/engine/meters/supply_meter.h"

namespace is31sim::report::html {

class supply_history {
 public:
  explicit supply_history(model::chip_list chips);

  void advance_to(picoseconds time);  // at the end
  void before_change(const model::chip_core& chip, picoseconds time);
  void on_event(const model::chip_core& chip, const model::chip_event& event);
  // Returns the highest current during the change.
  double on_output(const model::chip_core& chip, const model::output_change& change);

  // Whether the supply has reached a new height since the last call.
  bool take_new_height() { return std::exchange(has_new_height_, false); }

  std::string json() const;

 private:
  void make_room_for(picoseconds time);
  void raise(picoseconds time, double milliamps);

  meters::supply_meter meter_;
  double before_ma_ = 0;  // the change under way
  double height_ma_ = 0;
  bool has_new_height_ = false;
  std::vector<double> highest_ma_;
  picoseconds slice_ = std::chrono::nanoseconds{125};
  picoseconds reached_{0};
};

}  // namespace is31sim::report::html
