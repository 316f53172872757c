// A run of PWM bytes as one change: the path that animations take.
#include <algorithm>

#include "models/chips/common/output_stage.h"

namespace is31sim::model {

// With staggered pulses, a duty up to this one ends before its row's last pulse starts.
int output_stage::longest_short_duty() const {
  const scan_timing& scan = clock_.timing;
  return scan.stagger.count() == 0 ? 0 : static_cast<int>(duty_steps * scan.overhang / scan.on);
}

// A cell's new duty has lit it, darkened it, or changed which pulses of its row overlap.
[[gnu::noinline]] void output_stage::recount_row(const cell_drive& drive, int duty_before,
                                                 burst& run) {
  if (run.rows_are_unchanged) {
    // The slots that have begun since its first byte are all that its observers want to hear of.
    run.rows_are_unchanged = false;
    book_peak();
    load_.raise_to_slots(begun_ma_, {run.first_slot_start, run.first_row, clock_.timing},
                         next_slot_);
  }
  drive_sums& sums = sums_[0];
  if (duty_before == 0 || drive.duty == 0) {
    const int sign = duty_before == 0 ? 1 : -1;
    sums.drawing += sign;
    sums.shining += drive.shines ? sign : 0;
    sums.row_weight[drive.row] += sign * drive.weight;
  }
  const int weight = clock_.timing.stagger.count() != 0
                         ? overlapping_weight(drive.row)
                         : sums.row_weight[drive.row] +
                               (has_engine_cells() ? held_sums().row_weight[drive.row] : 0);
  load_.row_ma[drive.row] = weight * (is_scanning() ? weight_ma_ : 0);
}

std::optional<output_change> output_stage::set_pwm_run(int first_cell, const std::uint8_t* values,
                                                       int count, picoseconds period) {
  burst run{next_slot_, next_row_};
  // Locals, since the compiler must assume that a store of a byte may change any member.
  cell_drive* const cells = cells_.data();
  const int highest_special_duty = longest_short_duty();
  std::int64_t current = sums_[0].current;
  std::int64_t heat = sums_[0].heat;
  std::int64_t highest_current = -1;
  std::int64_t highest_heat = 0;
  picoseconds lit_at = never;
  std::int64_t first_slot = 0;
  std::int64_t last_slot = 0;
  // Bytes of the run, which are cheaper to keep than their times.
  int first_byte = -1;
  int last_byte = -1;
  int highest_byte = 0;
  const auto time_of = [start = now_, period](int byte) { return start + period * byte; };

  for (int byte = 0; byte < count;) {
    if (time_of(byte) > next_slot_) {
      // The sample counts only for the slot in which the run ends.
      if (time_of(count - 1) - time_of(byte) >= clock_.timing.slot()) {
        pass_slots(time_of(byte));
      } else {
        begin_slots(time_of(byte));
      }
    }
    const int slot_begin = byte;
    const int slot_end = time_of(count - 1) <= next_slot_
                             ? count
                             : static_cast<int>((next_slot_ - time_of(0)) / period) + 1;
    for (; byte < slot_end; ++byte) {
      cell_drive& drive = cells[first_cell + byte];
      const int before = drive.duty;
      const int after = values[byte] & drive.pwm_mask;
      if (after == before) {
        continue;
      }
      const int weight = drive.weight;
      ledger_.settle_duty(first_cell + byte, drive.row, before * weight);
      drive.duty = after;
      if (weight == 0) {
        continue;
      }
      current += (after - before) * weight;
      heat += static_cast<std::int64_t>(after - before) * drive.heat;
      if (std::min(before, after) <= highest_special_duty) {
        recount_row(drive, before, run);
        if ((before == 0 || after == 0) && sums_[0].shining > 0) {
          lit_at = std::min(lit_at, time_of(byte));
        }
      }
      last_byte = byte;
      highest_heat = std::max(highest_heat, heat);
      if (current > highest_current) {
        // The first change is always a new highest.
        first_byte = first_byte < 0 ? byte : first_byte;
        highest_current = current;
        highest_byte = byte;
      }
    }
    first_slot = first_byte >= slot_begin ? slots_begun_ : first_slot;
    last_slot = last_byte >= slot_begin ? slots_begun_ : last_slot;
  }
  sums_[0].current = current;
  sums_[0].heat = heat;
  now_ = time_of(count - 1);
  if (first_byte < 0 || !is_visible()) {
    return std::nullopt;
  }

  if (has_engine_cells()) {
    const drive_sums held = held_sums();
    current += held.current;
    heat += held.heat;
    highest_current += held.current;
    highest_heat += held.heat;
  }
  load_.steady = steady_level(current, heat);
  const supply_level highest = steady_level(highest_current, highest_heat);
  highest_.include(highest);
  if (!first_light_ && lit_at != never) {
    first_light_ = lit_at;
  }
  return output_change{time_of(first_byte),
                       time_of(last_byte),
                       true,
                       first_slot,
                       last_slot,
                       highest,
                       time_of(highest_byte),
                       &load_,
                       run.rows_are_unchanged,
                       run.rows_are_unchanged ? nullptr : &begun_ma_};
}

}  // namespace is31sim::model
