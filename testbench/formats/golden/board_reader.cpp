#include "testbench/formats/golden/board_reader.h"

#include <algorithm>
#include <cmath>
#include <utility>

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

// What all of a chip's LEDs share.
struct led_scale {
  unsigned running_engines = 0;
  double nominal_step_ma = 0;
  double step_ma = 0;
};

led_state read_led(const model::chip_core& chip, int led, const led_scale& scale,
                   picoseconds time) {
  const model::led_load& load = chip.load(led);
  const double step_ma = scale.nominal_step_ma;
  if (!chip.status().scanning || !load.populated || load.fault != led_fault::none || step_ma <= 0) {
    return {};
  }
  led_state state;
  int steps_at_brightest = 0;
  for (const int index : model::cells_of(chip.part(), led)) {
    const model::cell_settings cell = chip.cell(index);
    const unsigned engine =
        cell.on && cell.engine > 0 ? scale.running_engines & 1U << (cell.engine - 1) : 0;
    state.engines |= engine;
    steps_at_brightest += engine != 0 ? 255 : cell.on ? cell.pwm : 0;
  }
  state.milliamps = state.engines != 0 ? steps_at_brightest * step_ma
                                       : chip.led_average_ma(led, time) * step_ma / scale.step_ma;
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

board_reader::board_reader(model::chip_list chips, int format)
    : chips_{std::move(chips)},
      has_clocks_{format >= 2},
      state_{power_on_snapshot(chips_)},
      progress_(chips_.size()) {}

bool board_reader::note(const model::chip_core& chip, const model::chip_event& event) {
  const model::chip_status& now = chip.status();
  const model::chip_status& was = event.before;
  const bool started = event.has(model::chip_event::breath_started);
  progress_[chip.setup().index].restarted |= started;
  const bool shows = started || event.has(model::chip_event::breath_finished) ||
                     now.sdb != was.sdb || now.iicrst != was.iicrst || now.intb != was.intb ||
                     (has_clocks_ && (now.pwm_code != was.pwm_code || now.sync != was.sync));
  if (shows) {
    note_change(chip, event.time);
  }
  return shows;
}

void board_reader::note_change(const model::chip_core& chip, picoseconds time) {
  progress_[chip.setup().index].changed = time;
}

void board_reader::read(model::chip_set chips, const rules::bookmark_maker& make_bookmark) {
  for (const model::chip_core* chip : chips_) {
    std::optional<picoseconds>& changed = progress_[chip->setup().index].changed;
    if (changed && (chips & model::only_chip(chip->setup().index)) != 0) {
      read_chip(*chip, *changed);
      state_.time = std::max(state_.time, as_stored(*changed));
      state_.moment = make_bookmark ? make_bookmark({}) : nullptr;
      changed.reset();
    }
  }
}

void board_reader::read_chip(const model::chip_core& chip, picoseconds time) {
  chip_progress& progress = progress_[chip.setup().index];
  chip_state& state = state_.chips[chip.setup().index];
  const model::chip_status& status = chip.status();
  const led_scale scale{running_engines(chip, time), nominal_pwm_step_ma(chip), pwm_step_ma(chip)};
  unsigned used = 0;
  for (int led = 0; led < chip.part().led_count(); ++led) {
    state.leds[led] = read_led(chip, led, scale, time);
    used |= state.leds[led].engines;
  }
  progress.has_new_start |= std::exchange(progress.restarted, false);
  for (int engine = 0; engine < chip.part().engine_count; ++engine) {
    const std::int64_t counted = progress.starts[engine];
    const std::int64_t start = counted + (progress.has_new_start || counted == 0 ? 1 : 0);
    state.engines[engine] =
        (used >> engine & 1U) != 0 ? read_engine(chip, engine, start) : engine_state{};
  }
  state.pins = {status.sdb, status.iicrst, status.intb};
  if (has_clocks_) {
    state.sync = status.sync;
    if (status.sync != model::sync_role::slave) {  // which scans at its master's frequency
      state.pwm_hz = std::lround(model::nominal_pwm_hz(chip.part(), status.pwm_code));
    }
  }
}

void board_reader::count_starts() {
  for (std::size_t chip = 0; chip < progress_.size(); ++chip) {
    chip_progress& progress = progress_[chip];
    for (std::size_t engine = 0; engine < progress.starts.size(); ++engine) {
      progress.starts[engine] =
          std::max(progress.starts[engine], state_.chips[chip].engines[engine].start);
    }
    progress.has_new_start = false;
  }
}

}  // namespace is31sim::report::golden
