#include "testbench/engine/meters/supply_meter.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {

supply_meter::supply_meter(model::chip_list chips)
    : chips_(std::move(chips)), group_of_(chips_.size()), groups_(chips_.size()) {
  for (const auto* chip : chips_) {
    loads_.emplace_back().steady = chip->supply_at(chip->now());
  }
  form_groups(measured_until_);
  max_ = highest_mean(measured_until_, measured_until_);
}

board_supply supply_meter::total(picoseconds now) const {
  board_supply sum;
  for (const auto* chip : chips_) {
    const supply_current own = chip->supply();
    sum.final_ma += own.final_ma;
    sum.mean_ma += own.mean_ma;
  }
  board_current max = max_;
  max.raise_to(highest_mean(std::min(measured_until_, now), now));
  sum.max_ma = max.ma;
  sum.max_is_bound = max.is_bound;

  std::vector<sync_group> groups = groups_;
  board_current peak = peak_;
  peak.raise_to(scan_until(groups, now));
  sum.peak_ma = peak.ma;
  sum.peak_is_bound = peak.is_bound;
  return sum;
}

board_current supply_meter::highest_mean(picoseconds from, picoseconds to) const {
  board_current sum{0, breathing_groups_ > 1};
  for (const sync_group& group : groups_) {
    sum.ma += group.highest_mean_ma(from, to);
  }
  return sum;
}

double supply_meter::sync_group::highest_mean_ma(picoseconds from, picoseconds to) const {
  if (load.breathing.empty()) {
    return load.steady.average_ma;
  }
  if (from < means.step_from || from >= means.step_until) {
    means = {from, load.next_step(from), load.highest_ma(from, from), means.cycle_ma};
  }
  if (to < means.step_until) {
    return means.step_ma;
  }
  if (to - from < load.cycle()) {
    return load.highest_ma(from, to);
  }
  if (!means.cycle_ma) {
    means.cycle_ma = load.highest_ma(from, to);
  }
  return *means.cycle_ma;
}

// Steady loads can wait to be measured until one of them has changed. Engines cannot.
void supply_meter::before_change(const model::chip_core& /*chip*/, picoseconds time) {
  announced_ = time;
  if (is_breathing() && time > measured_until_) {
    max_.raise_to(highest_mean(measured_until_, time));
    measure_until(time);
  }
}

void supply_meter::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (event.has(model::chip_event::clock) || chip.status().sync != event.before.sync) {
    measure_until(event.time);
    if (event.has(model::chip_event::blanked)) {
      groups_[chip.setup().index].shown_ma = {};
      groups_[chip.setup().index].busiest_row_ma = 0;
    }
    form_groups(measured_until_);
  }
}

void supply_meter::on_output(const model::chip_core& chip, const model::output_change& change) {
  model::supply_load& own = loads_[chip.setup().index];
  sync_group& group = groups_[group_of_[chip.setup().index]];
  measure_until(announced_);
  if (change.begun_ma != nullptr && change.last > measured_until_) {
    own.row_ma = *change.begun_ma;
    add_up(group);
    measure_until(change.last);
  }
  own = *change.load;
  add_up(group);

  // Other chips may breathe on during a burst. Only levels that did coincide are added up.
  in_last_change_ = highest_mean(change.highest_at, change.highest_at);
  if (change.begun_ma != nullptr) {
    in_last_change_.ma += change.highest.average_ma - own.steady.average_ma;
  }
  max_.raise_to(in_last_change_);
}

void supply_meter::measure_until(picoseconds time) {
  if (time > measured_until_) {
    peak_.raise_to(scan_until(groups_, time));
    measured_until_ = time;
  }
}

board_current supply_meter::scan_until(std::vector<sync_group>& groups, picoseconds time) {
  double sum_ma = 0;
  int lit_groups = 0;
  for (sync_group& group : groups) {
    const double leds_ma = group.scan_until(time);
    sum_ma += group.load.steady.quiescent_ma + leds_ma;
    lit_groups += leds_ma > 0 ? 1 : 0;
  }
  return {sum_ma, lit_groups > 1};
}

// Another group may meet any row of this one's latest frame.
double supply_meter::sync_group::scan_until(picoseconds time) {
  if (!clock || time <= clock->origin) {
    return clock ? busiest_row_ma : 0;
  }
  const int rows = clock->timing.rows;
  double highest = busiest_row_ma;
  const picoseconds last_frame = time - clock->timing.frame();
  if (last_frame > clock->origin) {
    model::row_currents earlier{};
    load.raise_to_slots(earlier, *clock, last_frame);
    highest = std::max(highest, *std::max_element(earlier.begin(), earlier.begin() + rows));
    clock = clock->from(last_frame);
  }
  const model::scan_clock first = *clock;
  for (; clock->origin < time; clock->origin += clock->timing.slot()) {
    shown_ma[clock->first_row] = 0;
    clock->first_row = clock->first_row + 1 == rows ? 0 : clock->first_row + 1;
  }
  load.raise_to_slots(shown_ma, first, time);
  busiest_row_ma = *std::max_element(shown_ma.begin(), shown_ma.begin() + rows);
  return std::max(highest, busiest_row_ma);
}

void supply_meter::form_groups(picoseconds time) {
  for (sync_group& group : groups_) {
    group.chips.clear();
    group.clock.reset();
  }
  for (std::size_t index = 0; index < chips_.size(); ++index) {
    const model::chip_core& chip = *chips_[index];
    const bool is_slave = chip.status().sync == model::sync_role::slave;
    const auto master = std::find_if(chips_.begin(), chips_.end(), [&](const auto* other) {
      return is_slave && other->sync() == chip.sync() &&
             other->status().sync == model::sync_role::master && other->status().scanning;
    });
    group_of_[index] = master == chips_.end() ? index : master - chips_.begin();
    groups_[group_of_[index]].chips.push_back(index);
    if (const auto slot = is_slave ? std::nullopt : chip.slot_from(time)) {
      groups_[index].clock = model::scan_clock{slot->start, slot->row, slot->timing};
    }
  }
  for (sync_group& group : groups_) {
    add_up(group);
  }
}

void supply_meter::add_up(sync_group& group) {
  model::supply_load& sum = group.load;
  breathing_groups_ -= sum.breathing.empty() ? 0 : 1;
  group.means = {};
  sum.steady = {};
  sum.row_ma = {};
  sum.breathing.clear();
  for (const std::size_t chip : group.chips) {
    sum.add(loads_[chip]);
  }
  breathing_groups_ += sum.breathing.empty() ? 0 : 1;
}

}  // namespace is31sim::meters
