#include "testbench/engine/meters/sync_group.h"

#include <algorithm>

namespace is31sim::meters {

void sync_group::add_up(const std::vector<model::supply_load>& loads, picoseconds time) {
  means_ = {};
  load_.steady = {};
  load_.row_ma = {};
  load_.breathing.clear();
  for (const std::size_t chip : chips) {
    load_.add(loads[chip]);
  }
  if (clock_) {
    set_clock(clock_->from(time));
  }
}

void sync_group::add_up_steady(const std::vector<model::supply_load>& loads) {
  means_ = {};
  model::supply_level sum;
  for (const std::size_t chip : chips) {
    sum.add(loads[chip].steady);
  }
  load_.steady = sum;
}

double sync_group::highest_mean_ma(picoseconds from, picoseconds to) const {
  if (load_.breathing.empty()) {
    return load_.steady.average_ma;
  }
  if (from < means_.step_from || from >= means_.step_until) {
    means_ = {from, load_.next_step(from), load_.highest_ma(from, from), means_.cycle_ma};
  }
  if (to < means_.step_until) {
    return means_.step_ma;
  }
  if (to - from < load_.cycle()) {
    return load_.highest_ma(from, to);
  }
  if (!means_.cycle_ma) {
    means_.cycle_ma = load_.highest_ma(from, to);
  }
  return *means_.cycle_ma;
}

void sync_group::set_clock(const std::optional<model::scan_clock>& clock) {
  clock_ = clock;
  settled_until_ = clock ? clock->origin : model::never;
}

void sync_group::blank() {
  shown_ma_ = {};
  busiest_row_ma_ = 0;
}

// Another group may meet any row of this one's latest frame.
double sync_group::scan_slots(picoseconds from, picoseconds to) {
  model::scan_clock clock = clock_->from(from);
  const int rows = clock.timing.rows;
  double highest = busiest_row_ma_;
  const picoseconds last_frame = to - clock.timing.frame();
  if (last_frame > clock.origin) {
    model::row_currents earlier{};
    load_.raise_to_slots(earlier, clock, last_frame);
    highest = std::max(highest, *std::max_element(earlier.begin(), earlier.begin() + rows));
    clock = clock.from(last_frame);
  }
  const model::scan_clock first = clock;
  for (; clock.origin < to; clock.origin += clock.timing.slot()) {
    shown_ma_[clock.first_row] = 0;
    clock.first_row = clock.first_row + 1 == rows ? 0 : clock.first_row + 1;
  }
  load_.raise_to_slots(shown_ma_, first, to);
  busiest_row_ma_ = *std::max_element(shown_ma_.begin(), shown_ma_.begin() + rows);

  set_clock(clock);
  const model::lit_rows coming = load_.rows_at(clock.origin);
  if (std::equal(shown_ma_.begin(), shown_ma_.begin() + rows, coming.ma.begin())) {
    settled_until_ = coming.until;
  }
  return std::max(highest, busiest_row_ma_);
}

}  // namespace is31sim::meters
