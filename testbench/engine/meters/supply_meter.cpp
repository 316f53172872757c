#include "testbench/engine/meters/supply_meter.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {

supply_meter::supply_meter(model::chip_list chips)
    : chips_(std::move(chips)), readings_(chips_.size()), rows_ma_(chips_.size()) {
  for (const auto* chip : chips_) {
    read_chip(*chip, chip->now());
    most_rows_ = std::max(most_rows_, chip->part().rows());
  }
  find_clock_sources();
}

supply_current supply_meter::total(picoseconds now) const {
  const extremes lately = between(std::min(measured_until_, now), now);
  supply_current sum;
  for (const auto* chip : chips_) {
    const supply_current own = chip->supply();
    sum.final_ma += own.final_ma;
    sum.mean_ma += own.mean_ma;
  }
  sum.max_ma = std::max(highest_.mean_ma, lately.mean_ma);
  sum.peak_ma = std::max(highest_.peak_ma, lately.peak_ma);
  return sum;
}

double supply_meter::highest_mean_ma(picoseconds from, picoseconds to) const {
  return between(from, to).mean_ma;
}

void supply_meter::before_change(const model::chip_core& /*chip*/, picoseconds time) {
  // Steady levels were measured when they were set, all but those of power-on.
  const bool may_be_higher = is_breathing() || highest_.mean_ma == 0;
  if (may_be_higher && time >= measured_until_) {
    keep_highest(between(measured_until_, time));
  }
  measured_until_ = std::max(measured_until_, time);
}

void supply_meter::on_event(const model::chip_core& chip, const model::chip_event& event) {
  const model::chip_status& status = chip.status();
  if (status.sync != event.before.sync || status.scanning != event.before.scanning) {
    find_clock_sources();
    read_chip(chip, event.time);
    keep_highest(between(event.time, event.time));
  } else if (event.causes != model::chip_event::status) {
    read_chip(chip, event.time);
  }
}

void supply_meter::on_output(const model::chip_core& chip, const model::output_change& change) {
  // Other chips may breathe on during a burst. Only levels that did coincide are added up.
  const extremes during = between(change.highest_at, change.highest_at, &chip, &change.highest);
  keep_highest(during);
  in_last_change_ma_ = during.mean_ma;
  read_chip(chip, change.last);
  measured_until_ = std::max(measured_until_, change.last);
}

void supply_meter::read_chip(const model::chip_core& chip, picoseconds time) {
  reading& own = readings_[chip.setup().index];
  const bool breathing = chip.is_breathing();
  breathing_chips_ += static_cast<int>(breathing) - static_cast<int>(own.breathing);
  own.breathing = breathing;
  own.level = chip.supply_at(time);
}

// A master's change reaches its slaves a moment after it is published. Until then they would seem
// to be lit and out of step, so a slave's source is taken from the master's side.
void supply_meter::find_clock_sources() {
  for (std::size_t index = 0; index < chips_.size(); ++index) {
    const model::chip_core& chip = *chips_[index];
    const auto is_its_source = [&](const model::chip_core* other) {
      if (chip.status().sync != model::sync_role::slave) {
        return other == &chip;
      }
      return other->sync() == chip.sync() && other->status().sync == model::sync_role::master &&
             other->status().scanning;
    };
    const auto source = std::find_if(chips_.begin(), chips_.end(), is_its_source);
    readings_[index].clock_source =
        source == chips_.end() ? std::nullopt : std::optional{source - chips_.begin()};
  }
}

supply_meter::extremes supply_meter::between(picoseconds from, picoseconds to,
                                             const model::chip_core* changed,
                                             const model::supply_level* changed_level) const {
  extremes sum;
  for (auto& rows : rows_ma_) {
    rows.fill(0);
  }
  for (std::size_t index = 0; index < chips_.size(); ++index) {
    const reading& own = readings_[index];
    const auto add = [&](const model::supply_level& level) {
      sum.mean_ma += level.average_ma;
      sum.peak_ma += level.quiescent_ma;
      for (int row = 0; own.clock_source && row < most_rows_; ++row) {
        rows_ma_[*own.clock_source][row] += level.row_ma[row];
      }
    };
    if (chips_[index] == changed) {
      add(*changed_level);
    } else if (own.breathing) {
      add(chips_[index]->highest_supply(from, to));
    } else {
      add(own.level);
    }
  }
  for (const auto& rows : rows_ma_) {
    sum.peak_ma += *std::max_element(rows.begin(), rows.begin() + most_rows_);
  }
  return sum;
}

void supply_meter::keep_highest(const extremes& seen) {
  highest_.mean_ma = std::max(highest_.mean_ma, seen.mean_ma);
  highest_.peak_ma = std::max(highest_.peak_ma, seen.peak_ma);
}

}  // namespace is31sim::meters
