#include "models/chips/common/output_stage.h"

#include <algorithm>
#include <cmath>

namespace is31sim::model {
namespace {

constexpr double microvolts_per_volt = 1e6;

}  // namespace

output_stage::output_stage(const chip_setup& setup)
    : columns_(info(setup.id).columns()),
      scale_steps_(info(setup.id).scale_steps),
      vcc_volts_(setup.vcc_volts()),
      full_scale_ma_(setup.full_scale_ma() * info(setup.id).full_scale.in(setup.current)),
      cells_(info(setup.id).cell_count()),
      engines_(info(setup.id).engine_count),
      ledger_(info(setup.id).cell_count()) {
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    cells_[cell].row = cell / columns_;
  }
  clock_.timing = timing_for(info(setup.id), 0, setup.corner);
}

int output_stage::pass_slots(picoseconds time) {
  load_.raise_to_slots(begun_ma_, upcoming(), time);
  const picoseconds length = clock_.timing.slot();
  const int rows = clock_.timing.rows;
  const double exposure = weight_ma_ * to_seconds(clock_.timing.on) / duty_steps;
  if (const picoseconds behind = time - next_slot_; behind > length * rows) {
    const std::int64_t frames = (behind - picoseconds{1}) / (length * rows);
    for (int row = 0; row < rows; ++row) {
      ledger_.expose_row(row, exposure * static_cast<double>(frames));
    }
    slots_begun_ += frames * rows;
    next_slot_ += frames * rows * length;
  }
  int row = 0;
  for (; next_slot_ < time; next_slot_ += length) {
    row = next_row_;
    next_row_ = row + 1 == rows ? 0 : row + 1;
    ++slots_begun_;
    ledger_.expose_row(row, exposure);
  }
  return row;
}

[[gnu::noinline]] void output_stage::begin_slots(picoseconds time) {
  const int row = pass_slots(time);
  slot_.start = next_slot_ - clock_.timing.slot();
  slot_.on = clock_.timing.on;
  slot_.stagger = clock_.timing.stagger;
  slot_.row = row;
  slot_.weight_ma = weight_ma_;
  const cell_drive* drive = &cells_[row * columns_];
  for (int column = 0; column < columns_; ++column) {
    slot_.duty_and_weight[column] = drive[column].duty << 8U | drive[column].weight;
  }
}

double output_stage::charge_still_to_flow(int cell) const {
  if (cells_[cell].row != slot_.row) {
    return 0;
  }
  const unsigned sampled = slot_.duty_and_weight[cell % columns_];
  const picoseconds pulse = slot_.on * (sampled >> 8U) / duty_steps;
  const picoseconds left =
      std::min(pulse, slot_.start + slot_.stagger * (cell % columns_) + pulse - now_);
  return left.count() > 0 ? to_seconds(left) * (sampled & 0xffU) * slot_.weight_ma : 0;
}

double output_stage::breath_exposure(int engine) const {
  return breathing_cells(engine) == 0
             ? 0
             : engines_.level_seconds(engine, booked_until_, now_) * mean_ma_per_unit_;
}

// Books what was a function of time since the last change, since it is about to stop being one.
void output_stage::begin_change() {
  if (booked_until_ == now_) {
    return;
  }
  if (is_breathing()) {
    highest_ = highest_so_far();
    first_light_ = first_light();
  }
  for (int engine = 0; engine < engines_.count(); ++engine) {
    ledger_.expose_engine(engine, breath_exposure(engine));
  }
  quiescent_charge_ += quiescent_ma_ * to_seconds(now_ - booked_until_);
  booked_until_ = now_;
}

void output_stage::book_peak() {
  booked_peak_ma_ = peak_ma();
  begun_ma_ = {};
}

void output_stage::set_cell(int cell, const cell_settings& settings, const led_load& load) {
  cell_drive after;
  after.row = cells_[cell].row;
  after.engine = settings.on ? settings.engine : 0;
  after.pwm_mask = settings.on && settings.engine == 0 ? 0xff : 0;
  after.duty = settings.pwm & after.pwm_mask;
  if (load.populated && load.fault != led_fault::open) {
    after.weight = settings.scale;
    after.shines = load.fault == led_fault::none;
    const double dropped = std::max(0.0, vcc_volts_ - (after.shines ? load.vf_volts : 0));
    after.heat = after.weight * std::lround(dropped * microvolts_per_volt);
  }

  cell_drive& before = cells_[cell];
  const bool differs = before.duty != after.duty || before.engine != after.engine ||
                       before.weight != after.weight || before.shines != after.shines;
  if (differs) {
    begin_change();
    leds_changed_ |= is_visible() && (before.draws() || after.draws());
    ledger_.settle(cell, before, after);
    sums_[before.engine].count(before, -1);
    sums_[after.engine].count(after, 1);
    engine_cells_ += (after.engine != 0 && after.draws()) - (before.engine != 0 && before.draws());
  }
  before = after;
}

void output_stage::set_global_current(double share_of_full_scale) {
  const double weight_ma = full_scale_ma_ * share_of_full_scale / scale_steps_;
  if (weight_ma != weight_ma_) {
    begin_change();
    weight_ma_ = weight_ma;
    update_scale();
  }
}

void output_stage::set_quiescent(double milliamps) {
  if (milliamps != quiescent_ma_) {
    begin_change();
    book_peak();
    quiescent_ma_ = milliamps;
    supply_changed_ = true;
  }
}

void output_stage::run_scan(const scan_clock& clock) {
  begin_change();
  leds_changed_ |= is_breathing() && clock.timing.breath_tick != clock_.timing.breath_tick;
  clock_ = clock;
  next_slot_ = clock.origin;
  const int rows = clock.timing.rows;
  slots_begun_ += (clock.first_row - slots_begun_ % rows + rows) % rows;
  next_row_ = clock.first_row;
  engines_.set_clock(now_, true, clock.timing.breath_tick);
  update_scale();
}

void output_stage::stop_scan() {
  begin_change();
  for (int cell = 0; cell < static_cast<int>(cells_.size()); ++cell) {
    ledger_.refund(cell, charge_still_to_flow(cell));
  }
  slot_.row = -1;
  next_slot_ = never;
  engines_.set_clock(now_, false, {});
  update_scale();
}

breath_engines& output_stage::change_engines() {
  begin_change();
  leds_changed_ |= is_visible() && has_engine_cells();
  return engines_;
}

void output_stage::update_scale() {
  const scan_timing& scan = clock_.timing;
  const double share_of_frame = to_seconds(scan.on) / to_seconds(scan.slot()) / scan.rows;
  const double scale = is_scanning() ? weight_ma_ * share_of_frame / duty_steps : 0;
  leds_changed_ |= scale != mean_ma_per_unit_ && any_cell_draws();
  mean_ma_per_unit_ = scale;
}

bool output_stage::any_cell_draws() const { return sums_[0].drawing > 0 || has_engine_cells(); }

bool output_stage::some_engine_shows() const {
  for (int engine = 0; engine < engines_.count(); ++engine) {
    if (breathing_cells(engine) > 0 && engines_.is_running(engine)) {
      return is_visible();
    }
  }
  return false;
}

// The cells of engines that have finished and left them lit.
[[gnu::noinline]] drive_sums output_stage::held_sums() const {
  drive_sums held;
  for (int engine = 0; engine < engines_.count(); ++engine) {
    if (breathing_cells(engine) == 0 || engines_.is_running(engine)) {
      continue;
    }
    const int level = engines_.sample(engine, now_).level;
    const drive_sums& own = sums_[engine + 1];
    held.current += own.current * level;
    held.heat += own.heat * level;
    for (int row = 0; level > 0 && row < max_rows; ++row) {
      held.row_weight[row] += own.row_weight[row];
    }
  }
  return held;
}

supply_level output_stage::steady_level(std::int64_t current, std::int64_t heat) const {
  return {quiescent_ma_ + static_cast<double>(current) * mean_ma_per_unit_,
          quiescent_ma_ * vcc_volts_ +
              static_cast<double>(heat) / microvolts_per_volt * mean_ma_per_unit_,
          quiescent_ma_};
}

// Staggered pulses that are short end before the later ones start.
int output_stage::overlapping_weight(int row) const {
  std::array<int, max_columns + 1> ended{};  // by the start of each column's pulse
  int weight = 0;
  int highest = 0;
  for (int column = 0; column < columns_; ++column) {
    const cell_drive& drive = cells_[row * columns_ + column];
    weight -= ended[column];
    if (drive.duty != 0) {
      const picoseconds pulse = clock_.timing.on * drive.duty / duty_steps;
      const std::int64_t starts_met = (pulse - picoseconds{1}) / clock_.timing.stagger + 1;
      ended[std::min<std::int64_t>(column + starts_met, columns_)] += drive.weight;
      weight += drive.weight;
      highest = std::max(highest, weight);
    }
  }
  return highest;
}

void output_stage::update_load() {
  const drive_sums held = held_sums();
  const double conducting_ma = is_scanning() ? weight_ma_ : 0;
  load_.steady = steady_level(sums_[0].current + held.current, sums_[0].heat + held.heat);
  for (int row = 0; row < max_rows; ++row) {
    load_.row_ma[row] = (sums_[0].row_weight[row] + held.row_weight[row]) * conducting_ma;
  }
  for (int row = 0; row < clock_.timing.rows && clock_.timing.stagger.count() != 0; ++row) {
    load_.row_ma[row] = overlapping_weight(row) * conducting_ma;
  }
  load_.breathing.clear();
  for (int engine = 0; engine < engines_.count() && is_visible(); ++engine) {
    if (breathing_cells(engine) == 0 || !engines_.is_running(engine)) {
      continue;
    }
    const drive_sums& own = sums_[engine + 1];
    breath_load load{&engines_, engine, static_cast<double>(own.current) * mean_ma_per_unit_,
                     static_cast<double>(own.heat) / microvolts_per_volt * mean_ma_per_unit_};
    for (int row = 0; row < max_rows; ++row) {
      load.row_ma[row] = own.row_weight[row] * conducting_ma;
    }
    load_.breathing.push_back(load);
  }
}

std::optional<output_change> output_stage::take_change() {
  if (!supply_changed_ && !leds_changed_) {
    return std::nullopt;
  }
  update_load();
  const output_change change{now_,         now_,         leds_changed_,
                             slots_begun_, slots_begun_, highest_supply(now_, now_),
                             now_,         &load_};
  highest_.include(change.highest);
  first_light_ = first_light();
  supply_changed_ = leds_changed_ = false;
  return change;
}

}  // namespace is31sim::model
