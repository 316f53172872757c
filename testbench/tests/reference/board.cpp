#include "testbench/tests/reference/board.h"

#include <algorithm>

namespace is31sim::reference {

chip& board::add(const chip_description& description) {
  return *chips_.emplace_back(std::make_unique<chip>(*this, description));
}

picoseconds board::next_step() const {
  picoseconds next = next_timer_;
  for (const auto& each : chips_) {
    next = std::min({next, each->next_tick_, each->next_delayed_edge()});
  }
  return next;
}

void board::step() {
  run_timers(next_step());
  for (const auto& each : chips_) {
    if (each->next_tick_ == now_ && !each->slot_is_due()) {
      each->tick();
    }
    // With no blanking, a slot begins on the tick that ends the one before.
    if (each->next_tick_ == now_) {
      begin_slots(*each);
    }
    each->take_delayed_edges();
  }
}

void board::begin_slots(const chip& clock) {
  const int row = clock.next_row_;
  const slot_timing timing = clock.own_timing();
  for (const auto& each : chips_) {
    if (each->clock_ == &clock) {
      each->begin_slot(row, timing);
    }
  }
}

void board::settle() {
  const chip* master = nullptr;
  for (const auto& each : chips_) {
    if (master == nullptr && each->is_running() && each->registers_->is_master()) {
      master = each.get();
    }
  }
  for (const auto& each : chips_) {
    const chip* const clock = each->registers_->is_slave() ? master : each.get();
    each->follow(each->is_running() ? clock : nullptr);
  }
  find_next_timer();
}

void board::run_timers(picoseconds time) {
  now_ = time;
  if (next_timer_ == time) {
    for (const auto& each : chips_) {
      each->registers_->run_timers(time, each->faults_);
    }
    find_next_timer();
  }
}

void board::find_next_timer() {
  next_timer_ = not_due;
  for (const auto& each : chips_) {
    next_timer_ = std::min(next_timer_, each->registers_->next_timer());
  }
}

}  // namespace is31sim::reference
