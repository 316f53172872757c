#include "models/chips/common/breath.h"

#include <algorithm>

#include "models/chips/common/gamma.h"

namespace is31sim::model {
namespace {

constexpr int ramp_steps = 128;

constexpr std::uint8_t ramp_level(std::int64_t step) {
  if (step >= ramp_steps - 1) {
    return full_breath_level;
  }
  return (gamma_steps[step / 2] + gamma_steps[(step + 1) / 2]) / 2;
}

constexpr std::int64_t dark_steps = 2;  // at the foot of a ramp
static_assert(ramp_level(dark_steps - 1) == 0 && ramp_level(dark_steps) > 0);

// Entry n is the sum of the levels of the first n steps.
constexpr auto ramp_sums = [] {
  std::array<std::int64_t, ramp_steps + 1> sums{};
  for (int step = 0; step < ramp_steps; ++step) {
    sums[step + 1] = sums[step] + ramp_level(step);
  }
  return sums;
}();

// The sum of the levels of the first `ticks` ticks of a rise that lasts `length`.
std::int64_t rise_sum(std::int64_t length, std::int64_t ticks) {
  const std::int64_t step_ticks = length / ramp_steps;
  const std::int64_t step = ticks / step_ticks;
  return ramp_sums[step] * step_ticks + ramp_level(step) * (ticks % step_ticks);
}

// Positions count ticks from the start of a T1.
std::int64_t start_position(const breath_program& program) {
  std::int64_t position = 0;
  for (int phase = 0; phase < program.first_phase; ++phase) {
    position += program.phase_ticks[phase];
  }
  return position;
}

std::int64_t sum_within_cycle(const breath_program& program, std::int64_t position) {
  const auto [rise, hold, fall, off] = program.phase_ticks;
  const std::int64_t fallen = std::clamp<std::int64_t>(position - rise - hold, 0, fall);
  return rise_sum(rise, std::min(position, rise)) +
         full_breath_level * std::clamp<std::int64_t>(position - rise, 0, hold) +
         rise_sum(fall, fall) - rise_sum(fall, fall - fallen);
}

std::int64_t sum_before(const breath_program& program, std::int64_t position) {
  const std::int64_t cycle = program.cycle_ticks();
  return position / cycle * sum_within_cycle(program, cycle) +
         sum_within_cycle(program, position % cycle);
}

std::uint8_t final_level(const breath_program& program) {
  return program.ends_lit ? full_breath_level : 0;
}

}  // namespace

std::int64_t breath_program::cycle_ticks() const {
  return phase_ticks[0] + phase_ticks[1] + phase_ticks[2] + phase_ticks[3];
}

std::optional<std::int64_t> breath_program::total_ticks() const {
  if (loops == 0) {
    return std::nullopt;
  }
  const auto [rise, hold, fall, off] = phase_ticks;
  // A loop is counted at each end of T3, and a start in T4 has missed the first of them.
  const int cycles = loops + (first_phase == 3 ? 1 : 0);
  return cycles * cycle_ticks() + (ends_lit ? rise : -off) - start_position(*this);
}

breath_program::step breath_program::step_at(std::int64_t tick) const {
  if (const auto total = total_ticks(); total && tick >= *total) {
    return {breath_phase::finished, final_level(*this), std::nullopt};
  }
  std::int64_t into_phase = (tick + start_position(*this)) % cycle_ticks();
  int phase = 0;
  while (into_phase >= phase_ticks[phase]) {
    into_phase -= phase_ticks[phase++];
  }
  const std::int64_t phase_start = tick - into_phase;
  if (phase == 1) {
    return {breath_phase::hold, full_breath_level, phase_start + phase_ticks[phase]};
  }
  if (phase == 3) {
    return {breath_phase::off, 0, phase_start + phase_ticks[phase]};
  }
  const std::int64_t step_ticks = phase_ticks[phase] / ramp_steps;
  const std::int64_t ramp_step = into_phase / step_ticks;
  const std::int64_t ends = phase_start + (ramp_step + 1) * step_ticks;
  if (phase == 0) {
    return {breath_phase::rise, ramp_level(ramp_step), ends};
  }
  return {breath_phase::fall, ramp_level(ramp_steps - 1 - ramp_step), ends};
}

std::optional<std::int64_t> breath_program::next_light_change(std::int64_t tick) const {
  const auto total = total_ticks();
  if (total && tick >= *total) {
    return std::nullopt;
  }
  const auto [rise, hold, fall, off] = phase_ticks;
  const std::int64_t lights = rise / ramp_steps * dark_steps;
  const std::int64_t darkens = rise + hold + fall - fall / ramp_steps * dark_steps;
  const std::int64_t position = (tick + start_position(*this)) % cycle_ticks();
  const std::int64_t next = position < lights    ? lights
                            : position < darkens ? darkens
                                                 : cycle_ticks() + lights;
  const std::int64_t change = tick + next - position;
  return std::min(change, total.value_or(change));
}

std::uint8_t breath_program::brightest(std::int64_t first, std::int64_t last) const {
  // A cycle has one summit, the last tick of T1. Away from it the highest level is at an end.
  const std::int64_t cycle = cycle_ticks();
  const std::int64_t position = (first + start_position(*this)) % cycle;
  const std::int64_t summit = first + (phase_ticks[0] - 1 - position + cycle) % cycle;
  if (summit <= last && summit < total_ticks().value_or(last + 1)) {
    return full_breath_level;
  }
  return std::max(step_at(first).level, step_at(last).level);
}

std::uint8_t breath_program::dimmest(std::int64_t first, std::int64_t last) const {
  // Likewise it has one trough, which takes in its last tick.
  const std::int64_t cycle = cycle_ticks();
  const std::int64_t trough = first + cycle - 1 - (first + start_position(*this)) % cycle;
  if (trough <= last && trough < total_ticks().value_or(last + 1)) {
    return 0;
  }
  return std::min(step_at(first).level, step_at(last).level);
}

std::int64_t breath_program::level_sum(std::int64_t tick) const {
  const std::int64_t running = std::min(tick, total_ticks().value_or(tick));
  const std::int64_t start = start_position(*this);
  return sum_before(*this, start + running) - sum_before(*this, start) +
         (tick - running) * final_level(*this);
}

bool breath_program::operator==(const breath_program& other) const {
  return phase_ticks == other.phase_ticks && first_phase == other.first_phase &&
         loops == other.loops && ends_lit == other.ends_lit;
}

}  // namespace is31sim::model
