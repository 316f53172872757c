#include "testbench/engine/simulation/timeline.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim {
namespace {

std::atomic<bool> stop_requested{false};

[[noreturn]] void refuse_longer_run() {
  throw text::input_error("the run would pass 104 days of simulated time, which is the limit");
}

}  // namespace

timeline::timeline(kernel& owner, const model::chip_list& chips, std::optional<picoseconds> limit)
    : kernel_(owner), chips_(chips), limit_(limit.value_or(model::never)) {}

void timeline::request_stop() { stop_requested = true; }
bool timeline::stop_is_requested() { return stop_requested; }

void timeline::at(picoseconds time, std::function<void()> action) {
  actions_.emplace(time, std::move(action));
  find_next_callback();
}

void timeline::look_at(picoseconds time, std::function<void()> look) {
  looks_.insert(time);
  at(time, [this, look = std::move(look)] {
    looks_.erase(looks_.begin());
    look();
  });
  kernel_.pause();
}

void timeline::on_intb(std::function<void(int, bool)> changed) {
  intb_changed_ = std::move(changed);
}

void timeline::on_event(const model::chip_core& chip, const model::chip_event& event) {
  kernel_.expect_wake(chip.next_event());
  if (intb_changed_ && event.before.intb != chip.status().intb) {
    intb_edges_.push_back({event.time, chip.setup().index, chip.status().intb});
    kernel_.pause();
  }
  find_next_callback();
}

void timeline::run_until(picoseconds time) {
  if (std::min(time, limit_) > model::longest_run) {
    refuse_longer_run();
  }
  for (wait_ends_ = time, dispatch(); kernel_.now() < time; dispatch()) {
    advance(time);
    wait_ends_ = time;  // an action may have made a wait of its own
  }
}

bool timeline::run_until(const std::function<bool()>& done, picoseconds deadline) {
  wait_ends_ = {};
  for (dispatch(); !done(); dispatch()) {
    if (kernel_.now() >= deadline) {
      return false;
    }
    advance(std::min(deadline, next_visible_change()));
  }
  return true;
}

void timeline::run_until_set(const std::optional<transfer_status>& outcome) {
  wait_ends_ = {};
  for (dispatch(); !outcome; dispatch()) {
    advance(model::never);
  }
}

// Each of these may call back into the loop, so each is taken off its queue before it runs.
void timeline::run_first_due() {
  const picoseconds now = kernel_.now();
  for (bus_controller* bus : buses_) {
    if (bus->end_time() <= now) {
      bus->complete();
      return;
    }
  }
  if (!intb_edges_.empty() && intb_edges_.front().time <= now) {
    const intb_edge edge = intb_edges_.front();
    intb_edges_.pop_front();
    find_next_callback();
    if (const auto changed = intb_changed_) {
      changed(edge.chip, edge.level);
    }
  } else {
    const auto action = actions_.extract(actions_.begin());
    find_next_callback();
    action.mapped()();
  }
}

// What a running master was told of the time to come no longer holds.
void timeline::find_next_callback() {
  next_callback_ = std::min(actions_.empty() ? model::never : actions_.begin()->first,
                            intb_edges_.empty() ? model::never : intb_edges_.front().time);
  if (stepping_ != nullptr) {
    stepping_->interrupt();
  }
}

picoseconds timeline::next_surprise() const {
  picoseconds next = std::min(next_stop(), std::min(limit_, model::longest_run) + picoseconds{1});
  for (const model::chip_core* chip : chips_) {
    next = std::min(next, chip->next_event());
  }
  return next;
}

picoseconds timeline::quiet_until() const {
  const auto is_busy = [](const bus_controller* bus) { return bus->is_busy(); };
  if (!intb_edges_.empty() || std::any_of(buses_.begin(), buses_.end(), is_busy)) {
    return kernel_.now();
  }
  picoseconds next = std::min({kernel_.next_activity(), limit_, model::longest_run});
  for (const model::chip_core* chip : chips_) {
    next = std::min(next, chip->next_event());
  }
  const auto is_look = [](const auto& action, picoseconds look) { return action.first == look; };
  const auto change =
      std::mismatch(actions_.begin(), actions_.end(), looks_.begin(), looks_.end(), is_look).first;
  return change == actions_.end() ? next : std::min(next, change->first);
}

void timeline::advance(picoseconds deadline) {
  const picoseconds now = kernel_.now();
  if (stop_requested.load(std::memory_order_relaxed)) {
    throw run_stopped{run_ending::interrupted};
  }
  if (now >= limit_) {
    throw run_stopped{run_ending::time_limit};
  }
  if (now >= model::longest_run) {
    refuse_longer_run();
  }

  kernel_.run_to(step_masters(std::min({deadline, limit_, model::longest_run, next_stop()})));
}

// A master runs ahead only as far as nothing else happens, on its bus or another, so all facts come
// in order. Returns how far the kernel may follow.
picoseconds timeline::step_masters(picoseconds target) {
  for (;;) {
    bus_controller* first = nullptr;
    picoseconds first_step = model::never;
    picoseconds others_turn = model::never;  // at equal times, the earlier bus goes first
    for (bus_controller* bus : buses_) {
      const picoseconds step = bus->next_step();
      if (step < first_step) {
        others_turn = first_step - picoseconds{1};
        first = bus;
        first_step = step;
      } else {
        others_turn = std::min(others_turn, step);
      }
    }
    if (first_step <= target) {
      target = std::min(target, kernel_.next_activity());
    }
    if (first_step > target) {
      return target;
    }
    stepping_ = first;
    first->step(std::min(target, others_turn));
    target = std::min({target, next_callback_, first->end_time()});
  }
}

picoseconds timeline::next_visible_change() const {
  picoseconds next = model::never;
  for (const model::chip_core* chip : chips_) {
    next = std::min({next, chip->next_event(), chip->effect_at(kernel_.now()).until});
    for (int engine = 0; engine < chip->part().engine_count && chip->is_breathing(); ++engine) {
      if (chip->breathing_cells(engine) > 0) {
        next = std::min(next, chip->breath_at(engine, kernel_.now()).until);
      }
    }
  }
  return next;
}

}  // namespace is31sim
