// The whole board's supply current.
#pragma once

#include <cstdint>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/supply_load.h"
#include "testbench/engine/meters/board_supply.h"
#include "testbench/engine/meters/sync_group.h"

namespace is31sim::meters {

class supply_meter : public model::chip_observer {
 public:
  explicit supply_meter(model::chip_list chips);

  // Every chip must have been advanced to `now`.
  board_supply total(picoseconds now) const;

  // The average current, for times from the last change on the board until the next.
  board_current highest_mean(picoseconds from, picoseconds to) const;
  board_current highest_mean_in_last_change() const;
  // Never below those two, and their cost does not grow with the board.
  double ceiling_ma(picoseconds from, picoseconds to) const;
  double ceiling_in_last_change_ma() const {
    return ceiling_ma(last_change_.highest_at, last_change_.highest_at) + last_change_.above_end_ma;
  }
  bool is_breathing() const { return breathing_groups_ > 0; }

  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;

 private:
  // Each group's ceiling and their sum, for some span of time. Whole microamps add up exactly.
  struct ceilings {
    picoseconds from = model::never;
    picoseconds until{0};
    std::vector<std::int64_t> group_ua;
    std::int64_t sum_ua = 0;
  };

  struct change_summit {
    picoseconds highest_at{0};
    double above_end_ma = 0;  // a burst may pass through more than it ends with
  };

  static board_current scan(std::vector<sync_group>& groups, picoseconds from, picoseconds to);
  void measure_until(picoseconds time);
  void measure_slots_until(picoseconds time);
  void form_groups();
  void add_up(std::size_t group);
  void update_ceiling(std::size_t group) const;

  model::chip_list chips_;
  // These three are by chip.
  std::vector<model::supply_load> loads_;
  std::vector<std::size_t> group_of_;
  std::vector<sync_group> groups_;

  int breathing_groups_ = 0;
  picoseconds announced_{0};
  picoseconds measured_until_{0};
  picoseconds settled_until_{0};  // the peak cannot rise before it
  mutable ceilings ceilings_;
  board_current max_;
  board_current peak_;
  change_summit last_change_;
};

}  // namespace is31sim::meters
