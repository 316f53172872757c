#include "testbench/engine/meters/traffic_meter.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {
namespace {

void keep_earliest(std::optional<picoseconds>& least, picoseconds seen) {
  least = std::min(least.value_or(seen), seen);
}

}  // namespace

traffic_meter::traffic_meter(model::chip_list chips)
    : chips_(std::move(chips)), tears_(chips_.size()) {
  for (const auto* chip : chips_) {
    addresses_.push_back(chip->setup().address);
  }
}

traffic_figures traffic_meter::figures() const {
  traffic_figures all = figures_;
  for (const auto* chip : chips_) {
    if (const auto lit = chip->first_light()) {
      keep_earliest(all.first_light, *lit);
    }
  }
  return all;
}

void traffic_meter::on_access(const model::chip_core& /*chip*/,
                              const model::register_access& access) {
  last_byte_ = access.time + access.period * (access.count - 1);
  if (access.outcome == model::access_outcome::page_unknown) {
    figures_.unapplied_bytes += access.count;
  }
}

void traffic_meter::on_output(const model::chip_core& chip, const model::output_change& change) {
  // A pin, a fault or the end of a breath changes LEDs too, but is no update.
  if (!change.leds_changed || change.first > last_byte_) {
    return;
  }
  join_or_start_run();
  if (!run_is_update_) {
    run_is_update_ = true;
    ++figures_.updates;
  }
  run_end_ = std::max(*run_end_, change.last);
  figures_.longest_update =
      std::max(figures_.longest_update.value_or(picoseconds{0}), *run_end_ - run_begin_);
  count_torn_frames(chip, change);
}

void traffic_meter::on_begin(int /*bus_index*/, picoseconds begin) { transaction_begin_ = begin; }

void traffic_meter::on_transaction(const model::seen_transaction& transaction) {
  bool ours = false;
  for (const auto& message : transaction.messages) {
    figures_.bytes += 1 + static_cast<std::int64_t>(message.data.size());
    ours = ours || is_ours(message.address);
  }
  ++figures_.transactions;
  figures_.nacks += transaction.refused() ? 1 : 0;
  figures_.busy += transaction.end - transaction.begin;
  if (transaction.timing.clock_period != model::never) {
    keep_earliest(figures_.fastest_clock_period, transaction.timing.clock_period);
  }
  last_byte_ = picoseconds{-1};
  if (!ours) {
    ++figures_.other_transactions;
    return;
  }
  transaction_begin_ = transaction.begin;
  join_or_start_run();
  run_end_ = transaction.end;
  if (run_is_update_) {
    figures_.longest_update = std::max(*figures_.longest_update, transaction.end - run_begin_);
  }
}

void traffic_meter::join_or_start_run() {
  if (run_end_ && transaction_begin_ - *run_end_ < update_gap) {
    return;
  }
  run_begin_ = transaction_begin_;
  run_end_ = transaction_begin_;
  run_is_update_ = false;
  for (tear& own : tears_) {
    own.changed = false;
  }
}

// A slot that begins between an update's first change to a chip and its last shows a picture that
// is neither the old nor the new one.
void traffic_meter::count_torn_frames(const model::chip_core& chip,
                                      const model::output_change& change) {
  tear& own = tears_[chip.setup().index];
  const std::int64_t from = own.changed ? own.slot : change.first_slot;
  own.changed = true;
  own.slot = change.last_slot;
  if (change.last_slot <= from) {
    return;
  }
  const int rows = chip.part().rows();
  const std::int64_t first_frame = std::max(from / rows, own.last_frame + 1);
  own.last_frame = (change.last_slot - 1) / rows;
  figures_.torn_frames += std::max<std::int64_t>(0, own.last_frame - first_frame + 1);
}

bool traffic_meter::is_ours(int address) const {
  return std::find(addresses_.begin(), addresses_.end(), address) != addresses_.end();
}

}  // namespace is31sim::meters
