// The timeline: every change is announced, made, carried to the outputs and published.
#include "models/chips/common/core_base.h"

#include <algorithm>
#include <tuple>

#include "models/chips/common/detection.h"
#include "models/chips/common/stage_outlook.h"

namespace is31sim::model {
namespace {

auto fields_that_gate_outputs(const chip_status& status) {
  return std::tie(status.sdb, status.enabled, status.gcc, status.pwm_code, status.sync,
                  status.rows_left_out, status.row_pins_off, status.asleep);
}

auto other_fields(const chip_status& status) {
  return std::tie(status.page, status.unlocked, status.iicrst, status.intb, status.scanning,
                  status.breath_enabled, status.detect_bit, status.detection.progress,
                  status.detection.ready, status.interrupt_enable, status.interrupt_flags,
                  status.pull_up_code, status.pull_down_code, status.outputs_off,
                  status.wants_audio);
}

bool drives_sync(const chip_status& status) {
  return status.sync == sync_role::master && status.scanning;
}

}  // namespace

core_base::core_base(const chip_setup& setup)
    : chip_core(setup), stage_(setup), history_known_(setup.from_power_on) {
  setup_.leds.resize(part_.led_count(), led_load{setup_.vf_volts()});
  status_.gcc = part_.has(register_kind::global_current) ? 0 : no_global_current;
  effect_load_.breathing.emplace_back().effects = this;
}

void core_base::finish_construction() {
  refresh_cells(0, part_.cell_count());
  settle_outputs();
  stage_.take_change();
}

void core_base::watch(chip_observer& observer) {
  observers_.push_back(&observer);
  if (observer.follows_bursts()) {
    burst_followers_.push_back(&observer);
  }
  slots_followed_ |= observer.follows_slots();
  all_steps_followed_ |= observer.follows_effects() == chip_observer::effect_steps::all;
  if (observer.follows_effects() != chip_observer::effect_steps::none) {
    effect_followers_.push_back(&observer);
  }
}

void core_base::join(sync_line& line) {
  line_ = &line;
  line.attach(*this);
}

void core_base::pass_events(picoseconds time) {
  while (next_event_ <= time) {
    move_stage(std::max(next_event_, now()));
    announce_change();
    fire_timers();
    end_change();
  }
  move_stage(std::max(time, now()));
}

void core_base::move_stage(picoseconds time) {
  if (next_step_ <= time) {
    pass_steps(time);
  }
  stage_.advance_to(time);
}

void core_base::begin_step(picoseconds time) {
  stage_.advance_to(time);
  if (effects_are_followed()) {
    for (chip_observer* observer : effect_followers_) {
      observer->before_change(*this, time);
    }
  }
}

void core_base::end_step() {
  const std::optional<output_change> change = stage_.take_change();
  if (!change || !effects_are_followed()) {
    return;
  }
  const std::uint8_t level = effect_at(now()).look.level;
  const bool is_landmark = now() < first_round_ends_ && (level == 0 || level == effect_look::full);
  for (chip_observer* observer : effect_followers_) {
    if (is_landmark || observer->follows_effects() == chip_observer::effect_steps::all) {
      observer->on_output(*this, *change);
    }
  }
}

void core_base::begin_change(picoseconds time) {
  advance_to(time);
  announce_change();
}

void core_base::announce_change() {
  for (chip_observer* observer : observers_) {
    observer->before_change(*this, now());
  }
  before_ = status_;
  causes_ = 0;
}

void core_base::end_change(const register_access* access) {
  const bool gates_changed = fields_that_gate_outputs(before_) != fields_that_gate_outputs(status_);
  if (gates_changed) {
    settle_outputs();
  }
  next_event_ = settle_timers();
  if (gates_changed || other_fields(before_) != other_fields(status_)) {
    note(chip_event::status);
  }
  std::optional<output_change> change = stage_.take_change();
  if (change && next_step_ != never) {
    const double quiescent_ma = change->highest.quiescent_ma;
    effect_load_.steady = {quiescent_ma, quiescent_ma * setup_.vcc_volts(), quiescent_ma};
    change->load = &effect_load_;
  }

  if (access != nullptr) {
    for (chip_observer* observer : observers_) {
      observer->on_access(*this, *access);
    }
  }
  if (causes_ != 0) {
    const chip_event event{now(), causes_, before_};
    for (chip_observer* observer : observers_) {
      observer->on_event(*this, event);
    }
  }
  if (change) {
    for (chip_observer* observer : observers_) {
      observer->on_output(*this, *change);
    }
  }
  if (gates_changed && line_ != nullptr && (drives_sync(before_) || drives_sync(status_))) {
    line_->announce(now());
  }
}

std::optional<scan_clock> core_base::wanted_clock() const {
  if (status_.state != power_state::running) {
    return std::nullopt;
  }
  if (status_.sync == sync_role::slave) {
    return line_ != nullptr ? line_->clock(now()) : std::nullopt;
  }
  if (stage_.is_scanning() && before_.sync != sync_role::slave &&
      stage_.timing().rows == own_timing_.rows) {
    return scan_clock{stage_.next_slot(), stage_.upcoming().first_row, own_timing_};
  }
  return scan_clock{now(), 0, own_timing_};
}

void core_base::settle_outputs() {
  const power_state by_register =
      status_.enabled ? power_state::running : power_state::software_shutdown;
  status_.state = status_.sdb ? by_register : power_state::hardware_shutdown;
  own_timing_ = timing_for(part_, status_.pwm_code, setup_.corner);
  own_timing_.rows -= status_.rows_left_out;
  own_timing_.drives_rows = !status_.row_pins_off;

  const std::optional<scan_clock> wanted = wanted_clock();
  if (stage_.is_scanning()) {
    const scan_clock upcoming = stage_.upcoming();
    const bool same_source =
        (before_.sync == sync_role::slave) == (status_.sync == sync_role::slave);
    if (!wanted || !same_source || wanted->origin != upcoming.origin ||
        wanted->first_row != upcoming.first_row) {
      stage_.stop_scan();
      note(chip_event::blanked);
      note(chip_event::clock);
    }
  }
  if (wanted && !(stage_.is_scanning() && wanted->timing == stage_.timing())) {
    stage_.run_scan(*wanted);
    note(chip_event::clock);
  }
  status_.scanning = stage_.is_scanning();

  spread quiescent = status_.state == power_state::running ? part_.running_ma : part_.shutdown_ma;
  if (!status_.sdb || status_.asleep) {
    quiescent = part_.hardware_shutdown_ma.value_or(quiescent);
  }
  stage_.set_quiescent(quiescent.in(setup_.current));
  stage_.set_global_current(part_.has(register_kind::global_current) ? status_.gcc / 256.0 : 1);
}

std::optional<scan_clock> core_base::master_clock(picoseconds time) const {
  if (!drives_sync(status_)) {
    return std::nullopt;
  }
  return stage_.upcoming().from(time);
}

void core_base::master_changed(picoseconds time) {
  if (status_.sync == sync_role::slave) {
    begin_change(time);
    settle_outputs();
    end_change();
  }
}

void core_base::refresh_cells(int first, int count) {
  const int scanned_cells = (part_.rows() - status_.rows_left_out) * part_.columns();
  for (int cell = first; cell < first + count; ++cell) {
    if (const std::optional<int> led = led_of(part_, cell)) {
      cell_settings settings = acting_cell(cell);
      settings.on &= cell < scanned_cells;
      stage_.set_cell(cell, settings, setup_.leds[*led]);
    }
  }
}

void core_base::leave_out_rows(int count) {
  if (count != status_.rows_left_out) {
    status_.rows_left_out = count;
    refresh_cells(0, part_.cell_count());
  }
}

std::string core_base::why_cell_is_dark(int index, picoseconds /*time*/) const {
  const int rows = part_.rows() - status_.rows_left_out;
  return index / part_.columns() < rows ? "" : "the scan ends at row " + std::to_string(rows);
}

picoseconds core_base::settle_detection() {
  if (noted(chip_event::blanked)) {
    interrupt_detection(status_.detection);
  }
  if (status_.scanning) {
    offer_scan(status_.detection, now(), part_.detection.frames * stage_.timing().frame());
  }
  return detection_due(status_.detection);
}

void core_base::set_asleep(bool asleep) {
  if (status_.asleep && !asleep) {
    deaf_until_ = saturating_add(now(), setup_.config.wake_time);
    on_woken();
  }
  status_.asleep = asleep;
}

void core_base::set_sdb(picoseconds time, bool level) {
  begin_change(time);
  const bool rises = level && !status_.sdb;
  status_.sdb = level;
  if (rises && part_.has(feature::sleep)) {
    status_.asleep = true;  // it wakes from either alike
    set_asleep(false);
  }
  if (rises ? part_.has(feature::sdb_resets_bus)
            : !level && part_.has(feature::deaf_while_sdb_low)) {
    selected_ = false;
  }
  end_change();
}

void core_base::set_iicrst(picoseconds time, bool level) {
  begin_change(time);
  status_.iicrst = level && part_.has(feature::iicrst_pin);
  selected_ &= !status_.iicrst;
  end_change();
}

void core_base::set_led_fault(picoseconds time, int led, led_fault fault) {
  led_load& load = setup_.leds.at(led);
  begin_change(time);
  load.fault = fault;
  for (const int cell : cells_of(part_, led)) {
    refresh_cells(cell, 1);
  }
  note(chip_event::led_load);
  end_change();
}

void core_base::set_absent(picoseconds time, picoseconds duration) {
  advance_to(time);
  absent_until_ = saturating_add(now(), duration);
  selected_ &= !is_absent();
}

void core_base::power_cycle(picoseconds time) {
  begin_change(time);
  forget_registers(true);
  selected_ = false;
  pointer_ = 0;
  deaf_until_ = {};
  note(chip_event::power_cycle);
  end_change();
}

void core_base::reset_by_register() {
  forget_registers(false);
  deaf_until_ = saturating_add(now(), setup_.config.reset_time);
  selected_ &= deaf_until_ == now();
  note(chip_event::reset);
}

void core_base::forget_registers(bool power_lost) {
  chip_status cleared;
  cleared.state = status_.state;  // settle_outputs() derives these two
  cleared.scanning = status_.scanning;
  cleared.gcc = part_.has(register_kind::global_current) ? 0 : no_global_current;
  cleared.sdb = status_.sdb;
  cleared.iicrst = status_.iicrst;
  cleared.page = power_lost || setup_.config.reset_clears_page ? 0 : status_.page;
  status_ = cleared;
  history_known_ = true;
  clear_registers(power_lost);
  refresh_cells(0, part_.cell_count());
}

const breath_program& core_base::active_program(int engine) const {
  return stage_.engines().program(engine);
}

const scan_timing& core_base::timing() const {
  return stage_.is_scanning() ? stage_.timing() : own_timing_;
}

breath_sample core_base::breath_at(int engine, picoseconds time) const {
  return stage_.engines().sample(engine, time);
}

std::optional<scan_slot> core_base::slot_from(picoseconds time) const {
  std::optional<scan_slot> slot = stage_.slot_from(time);
  if (slot && next_step_ != never) {
    slot = stage_at(slot->start).slot_from(time);
  } else if (slot) {
    undo_later_bytes(*slot);
  }
  return slot;
}

double core_base::led_average_ma(int led, picoseconds time) const {
  double sum = 0;
  for (const int cell : cells_of(part_, led)) {
    sum += stage_at(time).average_ma(cell, time);
  }
  return sum;
}

supply_level core_base::supply_at(picoseconds time) const {
  return stage_at(time).highest_supply(time, time);
}

supply_level core_base::highest_supply(picoseconds from, picoseconds to) const {
  return stage_.highest_supply(from, to);
}

std::unique_ptr<chip_outlook> core_base::outlook() const {
  return std::make_unique<stage_outlook>(part_, stage_);
}

void core_base::raise_to_slots(row_currents& highest, const scan_clock& clock,
                               picoseconds end) const {
  for (picoseconds time = clock.origin; time < end;) {
    const picoseconds until = std::min(end, effect_at(time).until);
    stage_at(time).load().raise_to_slots(highest, clock.from(time), until);
    time = until;
  }
}

double core_base::led_mean_ma(int led) const {
  double sum = 0;
  for (const int cell : cells_of(part_, led)) {
    sum += stage_.mean_ma(cell);
  }
  return sum;
}

}  // namespace is31sim::model
