#include "testbench/engine/meters/supply_meter.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {
namespace {

// A few steps of the quickest breath: ceilings that last longer would be too high to help.
constexpr picoseconds ceiling_span = std::chrono::milliseconds{5};

// With room for the rounding of any sum that it stands for. Past any real current it is a ceiling
// for none.
std::int64_t microamps_above(double milliamps) {
  constexpr double highest_real_ma = 1e9;
  constexpr std::int64_t no_ceiling = INT64_MAX / 128;
  return milliamps < highest_real_ma ? static_cast<std::int64_t>(milliamps * 1000) + 2 : no_ceiling;
}

}  // namespace

supply_meter::supply_meter(model::chip_list chips)
    : chips_(std::move(chips)), group_of_(chips_.size()), groups_(chips_.size()) {
  for (const auto* chip : chips_) {
    loads_.emplace_back().steady = chip->supply_at(chip->now());
  }
  ceilings_.group_ua.resize(groups_.size());
  form_groups();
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
  peak.raise_to(scan(groups, std::min(measured_until_, now), now));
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

// Other chips may breathe on during a burst. Only levels that did coincide are added up.
board_current supply_meter::highest_mean_in_last_change() const {
  board_current highest = highest_mean(last_change_.highest_at, last_change_.highest_at);
  highest.ma += last_change_.above_end_ma;
  return highest;
}

double supply_meter::ceiling_ma(picoseconds from, picoseconds to) const {
  if (from < ceilings_.from || to > ceilings_.until) {
    ceilings_.from = from;
    ceilings_.until = is_breathing() ? std::max(to, from + ceiling_span) : model::never;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      update_ceiling(group);
    }
  }
  return static_cast<double>(ceilings_.sum_ua) * 1e-3;
}

void supply_meter::update_ceiling(std::size_t group) const {
  const model::supply_load& load = groups_[group].load();
  const std::int64_t own_ua =
      microamps_above(load.breathing.empty() ? load.steady.average_ma
                                             : load.ceiling_ma(ceilings_.from, ceilings_.until));
  ceilings_.sum_ua += own_ua - std::exchange(ceilings_.group_ua[group], own_ua);
}

// Steady loads can wait to be measured until one of them has changed. Engines cannot.
void supply_meter::before_change(const model::chip_core& /*chip*/, picoseconds time) {
  announced_ = time;
  if (is_breathing() && time > measured_until_) {
    if (ceiling_ma(measured_until_, time) > max_.ma) {
      max_.raise_to(highest_mean(measured_until_, time));
    }
    measure_until(time);
  }
}

void supply_meter::on_event(const model::chip_core& chip, const model::chip_event& event) {
  if (event.has(model::chip_event::clock) || chip.status().sync != event.before.sync) {
    measure_until(event.time);
    if (event.has(model::chip_event::blanked)) {
      groups_[chip.setup().index].blank();
    }
    form_groups();
  }
}

void supply_meter::on_output(const model::chip_core& chip, const model::output_change& change) {
  model::supply_load& own = loads_[chip.setup().index];
  const std::size_t group = group_of_[chip.setup().index];
  measure_until(announced_);
  if (change.rows_are_unchanged && own.breathing.empty()) {
    measure_until(change.last);
    own.steady = change.load->steady;
    groups_[group].add_up_steady(loads_);
    update_ceiling(group);
  } else {
    if (change.last > measured_until_) {
      own.row_ma = change.begun_ma != nullptr ? *change.begun_ma : change.load->row_ma;
      add_up(group);
      measure_until(change.last);
    }
    own = *change.load;
    add_up(group);
  }

  last_change_ = {change.highest_at,
                  own.breathing.empty() ? change.highest.average_ma - own.steady.average_ma : 0};
  if (ceiling_in_last_change_ma() > max_.ma) {
    max_.raise_to(highest_mean_in_last_change());
  }
}

void supply_meter::measure_until(picoseconds time) {
  if (time > measured_until_) {
    if (time > settled_until_) {
      measure_slots_until(time);
    }
    measured_until_ = time;
  }
}

void supply_meter::measure_slots_until(picoseconds time) {
  peak_.raise_to(scan(groups_, measured_until_, time));
  settled_until_ = model::never;
  for (const sync_group& group : groups_) {
    settled_until_ = std::min(settled_until_, group.settled_until());
  }
}

board_current supply_meter::scan(std::vector<sync_group>& groups, picoseconds from,
                                 picoseconds to) {
  double sum_ma = 0;
  int lit_groups = 0;
  for (sync_group& group : groups) {
    const double leds_ma = group.scan(from, to);
    sum_ma += group.load().steady.quiescent_ma + leds_ma;
    lit_groups += leds_ma > 0 ? 1 : 0;
  }
  return {sum_ma, lit_groups > 1};
}

void supply_meter::form_groups() {
  for (sync_group& group : groups_) {
    group.chips.clear();
    group.set_clock(std::nullopt);
  }
  for (std::size_t index = 0; index < chips_.size(); ++index) {
    const model::chip_core& chip = *chips_[index];
    const bool is_slave = chip.status().sync == model::sync_role::slave;
    const auto master = !is_slave
                            ? chips_.end()
                            : std::find_if(chips_.begin(), chips_.end(), [&](const auto* other) {
                                return other->sync() == chip.sync() &&
                                       other->status().sync == model::sync_role::master &&
                                       other->status().scanning;
                              });
    group_of_[index] = master == chips_.end() ? index : master - chips_.begin();
    groups_[group_of_[index]].chips.push_back(index);
    if (const auto slot = is_slave ? std::nullopt : chip.slot_from(measured_until_)) {
      groups_[index].set_clock(model::scan_clock{slot->start, slot->row, slot->timing});
    }
  }
  ceilings_.from = model::never;
  settled_until_ = measured_until_;
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    add_up(group);
  }
}

void supply_meter::add_up(std::size_t group) {
  sync_group& sum = groups_[group];
  const bool was_breathing = !sum.load().breathing.empty();
  const double quiescent_ma = sum.load().steady.quiescent_ma;
  sum.add_up(loads_, measured_until_);

  const bool keeps_quiescent = sum.load().steady.quiescent_ma == quiescent_ma;
  settled_until_ =
      std::min(settled_until_, keeps_quiescent ? sum.settled_until() : measured_until_);
  if (was_breathing == sum.load().breathing.empty()) {
    breathing_groups_ += was_breathing ? -1 : 1;
    ceilings_.from = model::never;
  }
  if (ceilings_.from != model::never) {
    update_ceiling(group);
  }
}

}  // namespace is31sim::meters
