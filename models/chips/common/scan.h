// The scan as a function of time. A part that is not multiplexed is one row with no blanking, and
// its slot is a PWM period.
#pragma once

#include <array>
#include <cstdint>

#include "models/chips/common/capacity.h"
#include "models/i2c/time.h"

namespace is31sim::model {

struct scan_timing {
  picoseconds on{0};           // tSCAN
  picoseconds blanking{0};     // tNOL
  picoseconds breath_tick{0};  // one step of the shortest ramp
  int rows = 1;                // that are scanned, from the first on
  picoseconds overhang{0};     // the row's pins conduct for this much longer than tSCAN
  picoseconds stagger{0};      // from the start of one column's pulse to the next's
  bool drives_rows = true;

  picoseconds row_time() const { return on + overhang; }
  picoseconds slot() const { return row_time() + blanking; }
  picoseconds frame() const { return slot() * rows; }
  bool operator==(const scan_timing& other) const {
    return on == other.on && blanking == other.blanking && breath_tick == other.breath_tick &&
           rows == other.rows && overhang == other.overhang && stagger == other.stagger &&
           drives_rows == other.drives_rows;
  }
};

// Slot n starts at origin + n * timing.slot() and drives row (first_row + n) % timing.rows.
struct scan_clock {
  picoseconds origin{0};
  int first_row = 0;
  scan_timing timing;

  // The same clock, with its origin on the first slot that starts at or after `time`.
  scan_clock from(picoseconds time) const;
};

// What the outputs sampled at the start of one slot.
struct scan_slot {
  picoseconds start{0};
  scan_timing timing;
  int row = 0;
  std::array<std::uint8_t, max_columns> duty{};   // the column is driven for duty/256 of tSCAN
  std::array<std::uint8_t, max_columns> scale{};  // 0 with an open or no LED
  double step_ma = 0;                             // the current of one step of scale

  double milliamps(int column) const { return scale[column] * step_ma; }  // while it is driven
  picoseconds pulse_start(int column) const { return start + timing.stagger * column; }
  picoseconds pulse_end(int column) const {
    return pulse_start(column) + timing.on * duty[column] / 256;
  }
};

}  // namespace is31sim::model
