// The chips that run on one chip's oscillator. Their figures add up exactly, while those of two
// groups are taken in their worst alignment.
#pragma once

#include <optional>
#include <vector>

#include "models/chips/common/supply_load.h"

namespace is31sim::meters {

class sync_group {
 public:
  std::vector<std::size_t> chips;  // none, if that chip is a slave

  const model::supply_load& load() const { return load_; }
  // `loads` is by chip. The scan has been measured until `time`.
  void add_up(const std::vector<model::supply_load>& loads, picoseconds time);
  // The same after a change that left every row's current as it was.
  void add_up_steady(const std::vector<model::supply_load>& loads);

  double highest_mean_ma(picoseconds from, picoseconds to) const;

  void set_clock(const std::optional<model::scan_clock>& clock);
  void blank();
  // The LEDs' highest current, for a scan that has been measured until `from`.
  double scan(picoseconds from, picoseconds to) {
    return to <= settled_until_ ? (clock_ ? busiest_row_ma_ : 0) : scan_slots(from, to);
  }
  // Until then, every slot begins as its row's last one did.
  picoseconds settled_until() const { return settled_until_; }

 private:
  // Most questions are about less than a step of the engines, or more than their cycle.
  struct remembered_means {
    picoseconds step_from = model::never;
    picoseconds step_until{0};
    double step_ma = 0;
    std::optional<double> cycle_ma;
  };

  double scan_slots(picoseconds from, picoseconds to);

  model::supply_load load_;
  mutable remembered_means means_;

  std::optional<model::scan_clock> clock_;  // it stands still while the group is settled
  picoseconds settled_until_ = model::never;
  model::row_currents shown_ma_{};  // what each row's latest slot began with
  double busiest_row_ma_ = 0;       // of those
};

}  // namespace is31sim::meters
