#include "testbench/engine/meters/traffic_meter.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {
namespace {

void keep_earliest(std::optional<picoseconds>& least, picoseconds seen) {
  least = std::min(least.value_or(seen), seen);
}

}  // namespace

traffic_meter::traffic_meter(model::chip_list chips, std::size_t bus_count)
    : chips_(std::move(chips)), buses_(bus_count), tears_(chips_.size()), passes_(chips_) {}

traffic_figures traffic_meter::figures() const {
  traffic_figures all = figures_;
  for (const bus_state& bus : buses_) {
    const bus_figures& own = bus.figures;
    all.transactions += own.transactions;
    all.bytes += own.bytes;
    all.nacks += own.nacks;
    all.other_transactions += own.other_transactions;
    all.unapplied_bytes += own.unapplied_bytes;
    all.busy = model::saturating_add(all.busy, own.busy);
    if (own.fastest_clock_period) {
      keep_earliest(all.fastest_clock_period, *own.fastest_clock_period);
    }
  }
  for (const auto* chip : chips_) {
    if (const auto lit = chip->first_light()) {
      keep_earliest(all.first_light, *lit);
    }
  }
  return all;
}

[[gnu::flatten]] void traffic_meter::on_access(const model::chip_core& chip,
                                               const model::register_access& access) {
  passes_.on_access(chip, access);
  if (access.outcome == model::access_outcome::page_unknown) {
    buses_[chip.setup().bus_index].figures.unapplied_bytes += access.count;
  }
}

[[gnu::flatten]] void traffic_meter::on_output(const model::chip_core& chip,
                                               const model::output_change& change) {
  passes_.on_output(change);
  // A pin, a fault or the end of a breath changes LEDs too, but is no update.
  if (const std::optional<int> bus = passes_.cause_of(change.first); bus && change.leds_changed) {
    buses_[*bus].changes.push_back(
        {chip.setup().index, chip.timing().rows, change.first_slot, change.last_slot});
  }
}

void traffic_meter::on_begin(int bus_index, picoseconds begin) {
  passes_.on_begin(bus_index, begin);
}

[[gnu::flatten]] void traffic_meter::on_transaction(const model::seen_transaction& transaction) {
  bus_state& bus = buses_[transaction.bus_index];
  for (const auto& message : transaction.messages) {
    bus.figures.bytes += 1 + static_cast<std::int64_t>(message.data.size());
  }
  ++bus.figures.transactions;
  bus.figures.nacks += transaction.nacked() ? 1 : 0;
  bus.figures.busy += transaction.end - transaction.begin;
  if (transaction.timing.clock_period != model::never) {
    keep_earliest(bus.figures.fastest_clock_period, transaction.timing.clock_period);
  }
  bus.figures.other_transactions += transaction.chips() == 0 ? 1 : 0;
  count_update(passes_.on_transaction(transaction));
  for (const picture_change& change : bus.changes) {
    count_torn_frames(change);
  }
  bus.changes.clear();
}

inline void traffic_meter::count_update(const pass_step& step) {
  if (step.begins_pass) {
    pass_is_counted_ = false;
    changed_in_pass_ = 0;
  }
  if (const pass& latest = passes_.latest(); latest.is_update) {
    figures_.updates += std::exchange(pass_is_counted_, true) ? 0 : 1;
    figures_.longest_update =
        std::max(figures_.longest_update.value_or(picoseconds{0}), latest.end - latest.begin);
  }
}

// A slot that begins between an update's first change to a chip and its last shows a picture that
// is neither the old nor the new one.
inline void traffic_meter::count_torn_frames(const picture_change& change) {
  tear& own = tears_[change.chip];
  const std::int64_t from =
      (changed_in_pass_ & model::only_chip(change.chip)) != 0 ? own.slot : change.first_slot;
  changed_in_pass_ |= model::only_chip(change.chip);
  own.slot = change.last_slot;
  if (change.last_slot <= from) {
    return;
  }
  const int rows = change.rows;
  const std::int64_t first_frame = std::max(from / rows, own.last_frame + 1);
  own.last_frame = (change.last_slot - 1) / rows;
  figures_.torn_frames += std::max<std::int64_t>(0, own.last_frame - first_frame + 1);
}

}  // namespace is31sim::meters
