#include "models/chips/common/stage_outlook.h"

namespace is31sim::model {

void stage_outlook::find_levels(picoseconds from, picoseconds to) {
  if (from == from_ && to == to_) {
    return;
  }
  from_ = from;
  to_ = to;
  for (int engine = 0; engine < stage_.engines().count(); ++engine) {
    if (stage_.breathing_cells(engine) > 0) {
      dimmest_[engine] = stage_.engines().dimmest(engine, from, to);
      brightest_[engine] = stage_.engines().brightest(engine, from, to);
    }
  }
}

// Added up in the order that the supply itself is, so that the bounds hold to the last bit.
current_range stage_outlook::supply(picoseconds from, picoseconds to) {
  find_levels(from, to);
  current_range engines;
  for (const breath_load& load : stage_.load().breathing) {
    engines.lowest_ma += load.ma_per_level * dimmest_[load.engine];
    engines.highest_ma += load.ma_per_level * brightest_[load.engine];
  }
  const double steady_ma = stage_.load().steady.average_ma;
  return {steady_ma + engines.lowest_ma, steady_ma + engines.highest_ma};
}

current_range stage_outlook::led(int led, picoseconds from, picoseconds to) {
  find_levels(from, to);
  current_range sum;
  for (const int cell : cells_of(part_, led)) {
    const cell_drive& drive = stage_.drive(cell);
    const int engine = drive.engine - 1;
    sum.lowest_ma += stage_.average_ma_with(cell, engine < 0 ? drive.duty : dimmest_[engine]);
    sum.highest_ma += stage_.average_ma_with(cell, engine < 0 ? drive.duty : brightest_[engine]);
  }
  return sum;
}

double stage_outlook::peak_ma(picoseconds time) const {
  return stage_.coming_peak_ma(stage_.load(), time);
}

double stage_outlook::charge(picoseconds time) {
  double sum = stage_.load().steady.average_ma * to_seconds(time - stage_.now());
  for (const breath_load& load : stage_.load().breathing) {
    sum += load.ma_per_level * stage_.engines().level_seconds(load.engine, stage_.now(), time);
  }
  return sum;
}

// Engines are booked as they are, with no pulses.
double stage_outlook::charge_error(picoseconds /*time*/) {
  const supply_level& steady = stage_.load().steady;
  return stage_.pulse_error(steady.average_ma - steady.quiescent_ma);
}

// A level strays from its mean by at most a quarter of its range, times its cycle.
chip_outlook::supply_trend stage_outlook::trend() {
  supply_trend found{stage_.load().steady.average_ma};
  for (const breath_load& load : stage_.load().breathing) {
    breath_program endless = stage_.engines().program(load.engine);
    endless.loops = 0;
    const std::int64_t ticks = endless.cycle_ticks();
    found.mean_ma += load.ma_per_level * static_cast<double>(endless.level_sum(ticks)) /
                     static_cast<double>(ticks);
    found.swing +=
        load.ma_per_level * full_breath_level / 4 * to_seconds(stage_.engines().cycle(load.engine));
  }
  return found;
}

}  // namespace is31sim::model
