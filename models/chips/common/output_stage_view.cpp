// What an output stage shows and has drawn. Nothing here changes it.
#include <algorithm>

#include "models/chips/common/output_stage.h"

namespace is31sim::model {

void output_stage::extremes::include(const supply_level& level) {
  average_ma = std::max(average_ma, level.average_ma);
  power_mw = std::max(power_mw, level.power_mw);
}

int output_stage::duty_at(const cell_drive& drive, picoseconds time) const {
  return drive.engine != 0 ? engines_.sample(drive.engine - 1, time).level : drive.duty;
}

std::optional<scan_slot> output_stage::slot_from(picoseconds time) const {
  if (!is_scanning()) {
    return std::nullopt;
  }
  const scan_clock next = clock_.from(time);
  scan_slot slot{next.origin, next.timing, next.first_row};
  slot.step_ma = weight_ma_;
  std::array<int, max_engines + 1> levels;
  levels.fill(-1);
  for (int column = 0; column < columns_; ++column) {
    const cell_drive& drive = cells_[slot.row * columns_ + column];
    if (drive.engine != 0 && levels[drive.engine] < 0) {
      levels[drive.engine] = duty_at(drive, slot.start);
    }
    slot.duty[column] = drive.engine != 0 ? levels[drive.engine] : drive.duty;
    slot.scale[column] = drive.weight;
  }
  return slot;
}

double output_stage::average_ma(int cell, picoseconds time) const {
  return average_ma_with(cell, duty_at(cells_[cell], time));
}

double output_stage::average_ma_with(int cell, int duty) const {
  return duty * cells_[cell].weight * mean_ma_per_unit_;
}

double output_stage::coming_peak_ma(const supply_load& load, picoseconds time) const {
  row_currents rows{};
  if (time > next_slot_) {
    load.raise_to_slots(rows, upcoming(), time);
  }
  return quiescent_ma_ + *std::max_element(rows.begin(), rows.end());
}

// Each LED may be a pulse ahead or behind, and the slot in progress may be of older settings.
double output_stage::pulse_error(double leds_ma) const {
  if (!is_scanning()) {
    return 0;
  }
  return leds_ma * to_seconds(clock_.timing.frame()) +
         (leds_ma + peak_ma()) * to_seconds(next_slot_ - now_);
}

supply_level output_stage::highest_supply(picoseconds from, picoseconds to) const {
  return {load_.highest_ma(from, to), load_.highest_mw(from, to), load_.steady.quiescent_ma};
}

double output_stage::peak_ma() const {
  return std::max(booked_peak_ma_,
                  quiescent_ma_ + *std::max_element(begun_ma_.begin(), begun_ma_.end()));
}

output_stage::extremes output_stage::highest_so_far() const {
  extremes highest = highest_;
  highest.include(highest_supply(booked_until_, now_));
  return highest;
}

double output_stage::mean_ma(int cell) const {
  if (now_.count() == 0) {
    return average_ma(cell, now_);
  }
  const cell_drive& drive = cells_[cell];
  double charge = ledger_.charge(cell, drive) - charge_still_to_flow(cell);
  if (drive.engine != 0) {
    charge += drive.weight * breath_exposure(drive.engine - 1);
  }
  return std::max(0.0, charge) / to_seconds(now_);
}

supply_current output_stage::supply() const {
  double mean = quiescent_ma_;
  if (now_.count() > 0) {
    mean =
        (quiescent_charge_ + quiescent_ma_ * to_seconds(now_ - booked_until_)) / to_seconds(now_);
  }
  for (int cell = 0; cell < static_cast<int>(cells_.size()); ++cell) {
    mean += mean_ma(cell);
  }
  const double max_ma = std::max(highest_.average_ma, load_.highest_ma(booked_until_, now_));
  return {load_.highest_ma(now_, now_), mean, max_ma, peak_ma()};
}

double output_stage::max_power_mw() const { return highest_so_far().power_mw; }

std::optional<picoseconds> output_stage::first_light() const {
  if (first_light_ || !is_visible()) {
    return first_light_;
  }
  picoseconds earliest = sums_[0].shining > 0 ? booked_until_ : never;
  for (int engine = 0; engine < engines_.count(); ++engine) {
    picoseconds time = sums_[engine + 1].shining > 0 ? booked_until_ : never;
    while (time <= now_ && engines_.sample(engine, time).level == 0) {
      time = engines_.sample(engine, time).until;
    }
    earliest = std::min(earliest, time);
  }
  return earliest <= now_ ? std::optional{earliest} : std::nullopt;
}

}  // namespace is31sim::model
