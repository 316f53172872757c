// The charge through every cell, in closed form: no work for a slot that nobody looks at.
//
// Each row and each engine has an exposure: the charge so far of a cell of weight 1 that had stayed
// on it at duty 1, or on that engine. A cell is settled against it only when the cell changes.
#pragma once

#include <array>

#include "models/chips/common/cell_drive.h"

namespace is31sim::model {

class charge_ledger {
 public:
  void expose_row(int row, double charge) { exposure_[row] += charge; }
  void expose_engine(int engine, double charge) { exposure_[matrix_rows + engine] += charge; }

  // Call before the cell goes from `before` to `after`.
  void settle(int cell, int row, const cell_drive& before, const cell_drive& after) {
    settled_[cell] = charge(cell, row, before);
    mark_[cell] = exposure_[source(row, after)];
  }

  // The same, for a cell that follows its PWM byte before and after.
  void settle_duty(int cell, int row, int duty_times_weight) {
    settled_[cell] += duty_times_weight * (exposure_[row] - mark_[cell]);
    mark_[cell] = exposure_[row];
  }

  void refund(int cell, double charge) { settled_[cell] -= charge; }

  // In milliampere-seconds.
  double charge(int cell, int row, const cell_drive& drive) const {
    const int factor = drive.weight * (drive.engine != 0 ? 1 : drive.duty);
    return settled_[cell] + factor * (exposure_[source(row, drive)] - mark_[cell]);
  }

 private:
  static int source(int row, const cell_drive& drive) {
    return drive.engine != 0 ? matrix_rows + drive.engine - 1 : row;
  }

  std::array<double, matrix_rows + engine_count> exposure_{};
  std::array<double, max_cells> settled_{};
  std::array<double, max_cells> mark_{};
};

}  // namespace is31sim::model
