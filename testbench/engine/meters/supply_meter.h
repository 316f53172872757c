// The whole board's supply current.
#pragma once

#include <optional>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/chips/common/supply_load.h"
#include "testbench/engine/meters/board_supply.h"

namespace is31sim::meters {

class supply_meter : public model::chip_observer {
 public:
  explicit supply_meter(model::chip_list chips);

  // Every chip must have been advanced to `now`.
  board_supply total(picoseconds now) const;

  // The average current, for times from the last change on the board until the next.
  board_current highest_mean(picoseconds from, picoseconds to) const;
  board_current highest_mean_in_last_change() const { return in_last_change_; }
  bool is_breathing() const { return breathing_groups_ > 0; }

  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;

 private:
  // Most questions are about less than a step of the engines, or more than their cycle.
  struct remembered_means {
    picoseconds step_from = model::never;
    picoseconds step_until{0};
    double step_ma = 0;
    std::optional<double> cycle_ma;
  };

  // The chips that run on one chip's oscillator. Their figures add up exactly, while those of two
  // groups are taken in their worst alignment.
  struct sync_group {
    std::vector<std::size_t> chips;  // none, if that chip is a slave
    model::supply_load load;
    std::optional<model::scan_clock> clock;  // from the first slot that is not yet measured
    model::row_currents shown_ma{};          // what each row's latest slot began with

    double busiest_row_ma = 0;  // of those
    mutable remembered_means means;

    double highest_mean_ma(picoseconds from, picoseconds to) const;
    double scan_until(picoseconds time);  // returns the LEDs' highest current
  };

  static board_current scan_until(std::vector<sync_group>& groups, picoseconds time);
  void measure_until(picoseconds time);
  void form_groups(picoseconds time);
  void add_up(sync_group& group);

  model::chip_list chips_;
  // These three are by chip.
  std::vector<model::supply_load> loads_;
  std::vector<std::size_t> group_of_;
  std::vector<sync_group> groups_;

  int breathing_groups_ = 0;
  picoseconds announced_{0};
  picoseconds measured_until_{0};
  board_current max_;
  board_current peak_;
  board_current in_last_change_;
};

}  // namespace is31sim::meters
