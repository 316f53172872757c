// The whole board's supply current.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::meters {

class supply_meter : public model::chip_observer {
 public:
  explicit supply_meter(model::chip_list chips);

  // Every chip must have been advanced to `now`.
  supply_current total(picoseconds now) const;

  // These average currents hold for times from the last change on the board until the next, and
  // take each breath engine at its brightest.
  double highest_mean_ma(picoseconds from, picoseconds to) const;
  double highest_mean_in_last_change_ma() const { return in_last_change_ma_; }
  bool is_breathing() const { return breathing_chips_ > 0; }

  void before_change(const model::chip_core& chip, picoseconds time) override;
  void on_event(const model::chip_core& chip, const model::chip_event& event) override;
  void on_output(const model::chip_core& chip, const model::output_change& change) override;

 private:
  struct reading {
    model::supply_level level;  // stale while the chip breathes
    bool breathing = false;
    // The chip that it scans in step with, perhaps itself. A slave may have none.
    std::optional<std::size_t> clock_source;
  };
  struct extremes {
    double mean_ma = 0;
    double peak_ma = 0;
  };

  void read_chip(const model::chip_core& chip, picoseconds time);
  void find_clock_sources();
  // `changed`, if any, is taken at `changed_level`.
  extremes between(picoseconds from, picoseconds to, const model::chip_core* changed = nullptr,
                   const model::supply_level* changed_level = nullptr) const;
  void keep_highest(const extremes& seen);

  model::chip_list chips_;
  std::vector<reading> readings_;
  // Scratch space for between(), by clock source.
  mutable std::vector<std::array<double, model::max_rows>> rows_ma_;
  int most_rows_ = 1;  // of any chip
  int breathing_chips_ = 0;
  picoseconds measured_until_{0};
  extremes highest_;
  double in_last_change_ma_ = 0;
};

}  // namespace is31sim::meters
