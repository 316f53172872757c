#include "testbench/formats/scenario/waiting.h"

#include <algorithm>
#include <utility>

namespace is31sim::scenario {
namespace {

// These move with time itself. All else moves only with traffic, an event or a step.
bool moves_between_steps(const expectation& expected) {
  return expected.about == expectation::subject::mean ||
         expected.about == expectation::subject::peak ||
         expected.about == expectation::subject::finding;
}

// Every 10 µs for each second waited, so that a long wait takes few more looks than a short one.
picoseconds next_regular_look(picoseconds since, picoseconds now) {
  const picoseconds waited = now - since;
  const picoseconds pause =
      std::chrono::microseconds{10} * std::max<std::int64_t>(waited / std::chrono::seconds{1}, 1);
  return model::saturating_add(now, pause - waited % pause);
}

bool is_any_breathing(const model::chip_list& chips) {
  return std::any_of(chips.begin(), chips.end(), std::mem_fn(&model::chip_core::is_breathing));
}

}  // namespace

// It looks after each action, transaction, event and step, but for those that cannot meet it.
void wait_for(const expectation_check& check) {
  if (check.expected.within.count() <= 0 || check.holds()) {
    return;
  }
  simulation& simulated = check.simulated;
  const picoseconds since = simulated.now();
  const picoseconds deadline = model::saturating_add(since, check.expected.within);
  const bool looks_regularly = moves_between_steps(check.expected);
  expectation_forecast forecast(deadline);
  simulated.run_for({});  // what is due comes first
  while (!check.holds() && simulated.now() < deadline) {
    if (looks_regularly || is_any_breathing(simulated.chips())) {
      simulated.run_until(forecast.fails_until(check, simulated.quiet_until()));
    }
    const picoseconds latest =
        looks_regularly ? std::min(deadline, next_regular_look(since, simulated.now())) : deadline;
    bool has_moved = false;
    simulated.run_until([&] { return std::exchange(has_moved, true); }, latest);
  }
}

void background_waits::begin(const expectation_check& check,
                             std::function<void(const expectation_check&)> ended) {
  if (check.expected.within.count() <= 0 || check.holds()) {
    ended(check);
    return;
  }
  const picoseconds now = simulated_.now();
  waits_.push_back(
      {check, std::move(ended), now, model::saturating_add(now, check.expected.within)});
  look_at(now);  // after the other steps of this time
}

void background_waits::on_event(const model::chip_core& chip, const model::chip_event& /*event*/) {
  look_at(chip.now());
}

void background_waits::on_output(const model::chip_core& chip,
                                 const model::output_change& /*change*/) {
  look_at(chip.now());
}

void background_waits::on_transaction(const model::seen_transaction& transaction) {
  look_at(transaction.end);
}

void background_waits::look_at(picoseconds time) {
  if (waits_.empty()) {
    return;
  }
  time = std::max(time, simulated_.now());
  if (looks_.insert(time).second) {
    simulated_.look_at(time, [this, time] {
      looks_.erase(time);
      look();
    });
  }
}

void background_waits::look() {
  picoseconds next = model::never;
  for (auto each = waits_.begin(); each != waits_.end();) {
    if (simulated_.now() >= each->deadline || each->check.holds()) {
      each->ended(each->check);
      each = waits_.erase(each);
    } else {
      next = std::min(next, next_look(*each++));
    }
  }
  if (looks_.empty() || next < *looks_.begin()) {
    look_at(next);
  }
}

// Regular looks are for every subject here, since a burst is one change however long it lasts.
picoseconds background_waits::next_look(wait& waiting) {
  const picoseconds now = simulated_.now();
  if (now > waiting.fails_until) {
    waiting.fails_until = waiting.forecast.fails_until(
        waiting.check, std::min(simulated_.quiet_until(), simulated_.waits_until()));
  }
  if (now < waiting.fails_until) {
    return waiting.fails_until;
  }
  return std::min(
      {waiting.deadline, simulated_.next_visible_change(), next_regular_look(waiting.since, now)});
}

}  // namespace is31sim::scenario
