#include "testbench/formats/golden/settler.h"

#include <algorithm>

#include "testbench/formats/report/pwm_step.h"

namespace is31sim::report::golden {
namespace {

unsigned running_engines(const model::chip_core& chip, picoseconds time) {
  unsigned engines = 0;
  for (int engine = 0; engine < chip.part().engine_count && chip.status().breath_enabled;
       ++engine) {
    const model::breath_phase phase = chip.breath_at(engine, time).phase;
    if (phase != model::breath_phase::idle && phase != model::breath_phase::finished) {
      engines |= 1U << engine;
    }
  }
  return engines;
}

led_state read_led(const model::chip_core& chip, int led, unsigned running, picoseconds time) {
  const model::led_load& load = chip.load(led);
  const double step_ma = nominal_pwm_step_ma(chip);
  if (!chip.status().scanning || !load.populated || load.fault != led_fault::none || step_ma <= 0) {
    return {};
  }
  led_state state;
  int steps_at_brightest = 0;
  for (const int index : model::cells_of(chip.part(), led)) {
    const model::cell_settings cell = chip.cell(index);
    const unsigned engine = cell.on && cell.engine > 0 ? running & 1U << (cell.engine - 1) : 0;
    state.engines |= engine;
    steps_at_brightest += engine != 0 ? 255 : cell.on ? cell.pwm : 0;
  }
  state.milliamps = state.engines != 0
                        ? steps_at_brightest * step_ma
                        : chip.led_average_ma(led, time) * step_ma / pwm_step_ma(chip);
  return state;
}

engine_state read_engine(const model::chip_core& chip, int engine, std::int64_t start) {
  const model::breath_program& program = chip.active_program(engine);
  const picoseconds tick =
      model::timing_for(chip.part(), chip.status().pwm_code, timing_corner::typical).breath_tick;
  engine_state state{start, {}, program.first_phase, program.loops, program.ends_lit};
  for (std::size_t phase = 0; phase < state.phases.size(); ++phase) {
    state.phases[phase] =
        std::chrono::round<std::chrono::milliseconds>(tick * program.phase_ticks[phase]);
  }
  return state;
}

}  // namespace

bool was_cut_short(const run_result& result) {
  return result.ending == run_ending::time_limit || result.ending == run_ending::interrupted;
}

settler::settler(model::chip_list chips, listener settled)
    : chips_{std::move(chips)},
      settled_{std::move(settled)},
      last_{power_on_snapshot(chips_)},
      next_{last_},
      progress_(chips_.size()) {
  for (const model::chip_core* chip : chips_) {
    buses_[chip->setup().bus_index] = {};
  }
}

void settler::before_change(const model::chip_core& /*chip*/, picoseconds time) {
  settle_before(time);
}

void settler::on_access(const model::chip_core& chip, const model::register_access& /*access*/) {
  buses_[chip.setup().bus_index].accessed = true;
}

void settler::on_event(const model::chip_core& chip, const model::chip_event& event) {
  const model::chip_status& now = chip.status();
  const bool started = event.has(model::chip_event::breath_started);
  progress_[chip.setup().index].restarted |= started;
  if (started || event.has(model::chip_event::breath_finished) || now.sdb != event.before.sdb ||
      now.iicrst != event.before.iicrst || now.intb != event.before.intb) {
    note_change(chip, event.time);
  }
}

void settler::on_output(const model::chip_core& chip, const model::output_change& change) {
  note_change(chip, change.last);
  updating_ |= buses_[chip.setup().bus_index].accessed && change.leds_changed;
}

void settler::on_begin(int bus_index, picoseconds begin) {
  if (const auto bus = buses_.find(bus_index); bus != buses_.end()) {
    bus->second.transaction_begin = begin;
    settle_before(begin);
  }
}

void settler::on_transaction(const model::seen_transaction& transaction) {
  if (transaction.chips() != 0) {
    idle_since_ = std::max(idle_since_, transaction.end);
  }
  if (const auto bus = buses_.find(transaction.bus_index); bus != buses_.end()) {
    bus->second = {};
  }
}

void settler::finish(const run_result& result) {
  if (last_change_ && !(was_cut_short(result) && update_is_under_way(result.time))) {
    settle();
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

bool settler::update_is_under_way(picoseconds time) const {
  return updating_ && std::any_of(buses_.begin(), buses_.end(), [&](const auto& each) {
           const bus_progress& bus = each.second;
           return bus.accessed ||
                  bus.transaction_begin.value_or(time) - idle_since_ < meters::update_gap;
         });
}

void settler::note_change(const model::chip_core& chip, picoseconds time) {
  progress_[chip.setup().index].changed = time;
  last_change_ = time;
}

void settler::settle_before(picoseconds time) {
  if (last_change_ && time > *last_change_ && !update_is_under_way(time)) {
    settle();
  }
}

void settler::settle() {
  next_.time = as_stored(*last_change_);
  last_change_.reset();
  updating_ = false;
  for (const model::chip_core* chip : chips_) {
    chip_progress& progress = progress_[chip->setup().index];
    if (!progress.changed) {
      continue;
    }
    chip_state& state = next_.chips[chip->setup().index];
    const unsigned running = running_engines(*chip, *progress.changed);
    unsigned used = 0;
    for (int led = 0; led < chip->part().led_count(); ++led) {
      state.leds[led] = read_led(*chip, led, running, *progress.changed);
      used |= state.leds[led].engines;
    }
    for (int engine = 0; engine < chip->part().engine_count; ++engine) {
      const bool is_used = (used >> engine & 1U) != 0;
      std::int64_t& starts = progress.starts[engine];
      starts += is_used && (progress.restarted || starts == 0) ? 1 : 0;
      state.engines[engine] = is_used ? read_engine(*chip, engine, starts) : engine_state{};
    }
    state.pins = {chip->status().sdb, chip->status().iicrst, chip->status().intb};
    progress.changed.reset();
    progress.restarted = false;
  }
  if (failure_ || !first_difference(last_, next_)) {
    return;
  }
  try {
    settled_(last_, next_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  last_ = next_;
}

}  // namespace is31sim::report::golden
