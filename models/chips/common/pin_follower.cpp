#include "models/chips/common/pin_follower.h"

#include <algorithm>

namespace is31sim::model {

void pin_follower::sample_before(const chip_core& chip, picoseconds time) {
  for (auto slot = chip.slot_from(sampled_until_); slot && slot->start < time;
       slot = chip.slot_from(slot->start + picoseconds{1})) {
    slots_.push_back({*slot, slot->start + slot->timing.row_time()});
  }
  sampled_until_ = std::max(sampled_until_, time);
}

void pin_follower::before_change(const chip_core& chip, picoseconds time) {
  sample_before(chip, time);
  // A slot that starts at this very moment samples after the change.
  if (!slots_.empty() && slots_.back().slot.start >= time) {
    slots_.pop_back();
  }
  sampled_until_ = time;
}

void pin_follower::on_event(const chip_core& /*chip*/, const chip_event& event) {
  if (event.has(chip_event::blanked) && !slots_.empty()) {
    slots_.back().ends = std::min(slots_.back().ends, event.time);
  }
}

pin_follower::levels pin_follower::levels_at(const chip_core& chip, picoseconds time) {
  sample_before(chip, time + picoseconds{1});
  while (!slots_.empty() && slots_.front().ends <= time) {
    slots_.pop_front();
  }
  levels found;
  if (slots_.empty()) {
    const auto next = chip.slot_from(sampled_until_);
    found.until = next ? next->start : never;
    return found;
  }
  const auto& [slot, ends] = slots_.front();
  if (slot.start > time) {
    found.until = slot.start;
    return found;
  }
  const part_info& part = chip.part();
  found.until = ends;
  found.row = found.conducting = slot.timing.drives_rows ? part.pins.of_row[slot.row] : 0;
  for (int column = 0; column < part.columns(); ++column) {
    const int pin = part.pins.of_cell[slot.row * part.columns() + column];
    if (pin < 0 || slot.duty[column] == 0) {
      continue;
    }
    if (slot.pulse_start(column) > time) {
      found.until = std::min(found.until, slot.pulse_start(column));
    } else if (slot.pulse_end(column) > time) {
      found.conducting |= pin_set{1} << pin;
      found.until = std::min(found.until, slot.pulse_end(column));
    }
  }
  return found;
}

}  // namespace is31sim::model
