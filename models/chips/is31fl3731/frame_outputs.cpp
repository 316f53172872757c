// How the steps of the effects reach the output stage, and what it would show at other steps.
#include <algorithm>
#include <array>

#include "models/chips/is31fl3731/frame_core.h"
#include "models/chips/is31fl3731/register_map.h"

namespace is31sim::model::is31fl3731 {

cell_settings frame_core::cell_in(const effect_look& look, int index) const {
  cell_settings settings;
  settings.pwm =
      registers_.at(pwm_page_of(look.frame), reg::pwm + index) * look.level / effect_look::full;
  settings.on = registers_.bit(look.frame, reg::on_off, index) &&
                (look.blink_lit || !registers_.bit(look.frame, reg::blink, index));
  return settings;
}

std::string frame_core::why_cell_is_dark(int index, picoseconds time) const {
  const effect_look look = effects_.at(time).look;
  const cell_settings stored = cell_on_page(look.frame, index);
  if (stored.on && stored.pwm > 0) {
    return cell_in(look, index).on ? "the breath has faded it out"
                                   : "it is in the dark half of its blink";
  }
  return std::string{stored.on ? "the PWM value is 0" : "the on/off bit is 0"} + " on page " +
         std::to_string(stored.on ? pwm_page_of(look.frame) : look.frame) + ", which is on show";
}

void frame_core::show(const effect_look& look) {
  if (look != shown_) {
    shown_ = look;
    refresh_cells(0, led_count);
  }
}

// One loop is taken step by step, which finds the first light. Charge and heat do not depend on the
// order of the rest, so each kind of step is then shown once, for the time of all of its kind.
void frame_core::pass_steps(picoseconds time) {
  time = std::min(time, effects_.finish_time() - picoseconds{1});  // the end is a change
  std::size_t steps = effects_.steps_a_loop() + 2;
  for (; next_step_ <= time && (steps > 0 || effects_are_followed()); steps -= steps > 0 ? 1 : 0) {
    const effect_sample sample = effects_.at(next_step_);
    take_step(next_step_, [&] { show(sample.look); });
    next_step_ = sample.until;
  }
  if (next_step_ > time) {
    return;
  }
  picoseconds reached = next_step_;
  for (const effects::share& each : effects_.shares(next_step_, time)) {
    take_step(reached, [&] { show(each.look); });
    reached += each.time;
  }
  const effect_sample last = effects_.at(time);
  take_step(time, [&] { show(last.look); });
  next_step_ = last.until;
}

const output_stage& frame_core::stage_showing(const effect_look& look) const {
  if (look == shown_) {
    return stage_;
  }
  preview& copy = previews_.try_emplace(look.frame, stage_).first->second;
  if (copy.look != look) {
    for (int index = 0; index < led_count; ++index) {
      copy.stage.set_cell(index, cell_in(look, index), load(index));
    }
    copy.stage.take_change();
    copy.look = look;
  }
  return copy.stage;
}

const output_stage& frame_core::stage_at(picoseconds time) const {
  return stage_showing(effects_.at(time).look);
}

// Of one frame in one half of the blink, only the brightest step can count.
std::vector<effect_look> frame_core::brightest_looks(picoseconds from, picoseconds to) const {
  std::array<std::array<std::uint8_t, 2>, frame_count> levels{};
  for (const effects::share& each : effects_.shares(from, to)) {
    std::uint8_t& level = levels[each.look.frame][each.look.blink_lit ? 1 : 0];
    level = std::max(level, each.look.level);
  }
  std::vector<effect_look> looks;
  for (int frame = 0; frame < frame_count; ++frame) {
    const auto [unlit, lit] = levels[frame];
    if (lit > 0) {
      looks.push_back({frame, lit, true});
    }
    if (unlit > lit) {
      looks.push_back({frame, unlit, false});
    }
  }
  return looks;
}

supply_level frame_core::highest_supply(picoseconds from, picoseconds to) const {
  supply_level highest = supply_at(to);
  if (effects_.at(from).until <= to) {
    for (const effect_look& look : brightest_looks(from, to)) {
      const supply_level& level = stage_showing(look).load().steady;
      highest.average_ma = std::max(highest.average_ma, level.average_ma);
      highest.power_mw = std::max(highest.power_mw, level.power_mw);
    }
  }
  return highest;
}

// A frame is held for ten scans or more, so away from the two ends every row meets every frame.
void frame_core::raise_to_slots(row_currents& highest, const scan_clock& clock,
                                picoseconds end) const {
  const picoseconds margin = clock.timing.frame();
  if (end - clock.origin <= 3 * margin) {
    paged_core::raise_to_slots(highest, clock, end);
    return;
  }
  paged_core::raise_to_slots(highest, clock, clock.origin + margin);
  for (const effect_look& look : brightest_looks(clock.origin + margin, end - margin)) {
    stage_showing(look).load().raise_to_slots(highest, clock, end);
  }
  paged_core::raise_to_slots(highest, clock.from(end - margin), end);
}

}  // namespace is31sim::model::is31fl3731
