// The charge through every cell, in closed form: no work for a slot that nobody looks at.
//
// Each row and each engine has an exposure: the charge so far of a cell of weight 1 that had stayed
// on it at duty 1, or on that engine. A cell is settled against it only when the cell changes.
#pragma once

#include <array>
#include <vector>

#include "models/chips/common/cell_drive.h"

namespace is31sim::model {

class charge_ledger {
 public:
  explicit charge_ledger(int cells) : accounts_(cells) {}

  void expose_row(int row, double charge) { exposure_[row] += charge; }
  void expose_engine(int engine, double charge) { exposure_[max_rows + engine] += charge; }

  // Call before the cell goes from `before` to `after`.
  void settle(int cell, const cell_drive& before, const cell_drive& after) {
    accounts_[cell].settled = charge(cell, before);
    accounts_[cell].mark = exposure_[source(after)];
  }

  // The same, for a cell that follows its PWM byte before and after.
  void settle_duty(int cell, int row, int duty_times_weight) {
    accounts_[cell].settled += duty_times_weight * (exposure_[row] - accounts_[cell].mark);
    accounts_[cell].mark = exposure_[row];
  }

  void refund(int cell, double charge) { accounts_[cell].settled -= charge; }

  // In milliampere-seconds.
  double charge(int cell, const cell_drive& drive) const {
    const int factor = drive.weight * (drive.engine != 0 ? 1 : drive.duty);
    return accounts_[cell].settled + factor * (exposure_[source(drive)] - accounts_[cell].mark);
  }

 private:
  struct account {
    double settled = 0;
    double mark = 0;  // the exposure when it was settled
  };

  static int source(const cell_drive& drive) {
    return drive.engine != 0 ? max_rows + drive.engine - 1 : drive.row;
  }

  std::array<double, max_rows + max_engines> exposure_{};
  std::vector<account> accounts_;  // by cell
};

}  // namespace is31sim::model
