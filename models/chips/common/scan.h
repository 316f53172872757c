// The scan as a function of time. A 3235A is one row with no blanking: a slot is a PWM period.
#pragma once

#include <array>
#include <cstdint>

#include "models/chips/common/parts.h"
#include "models/i2c/time.h"

namespace is31sim::model {

struct scan_timing {
  picoseconds on{0};           // tSCAN
  picoseconds blanking{0};     // tNOL
  picoseconds breath_tick{0};  // one step of the shortest ramp: 0.21 s / 128, scaled

  picoseconds slot() const { return on + blanking; }
  bool operator==(const scan_timing& other) const {
    return on == other.on && blanking == other.blanking && breath_tick == other.breath_tick;
  }
};

// `pwm_code` is PFS, or bit 0 of a 3235A's 4Bh. A code that the part lacks acts as 0.
scan_timing timing_for(const part_info& part, int pwm_code, timing_corner corner);

// The PWM frequency that the datasheet names the code by.
double nominal_pwm_hz(const part_info& part, int pwm_code);
int pwm_code_count(const part_info& part);

// Slot n starts at origin + n * timing.slot() and drives row (first_row + n) % rows.
struct scan_clock {
  picoseconds origin{0};
  int first_row = 0;
  scan_timing timing;

  // The same clock, with its origin on the first slot that starts at or after `time`.
  scan_clock from(picoseconds time, int rows) const;
};

// What the outputs sampled at the start of one slot.
struct scan_slot {
  picoseconds start{0};
  scan_timing timing;
  int row = 0;
  std::array<std::uint8_t, max_columns> duty{};  // the column is driven for duty/256 of tSCAN
  std::array<double, max_columns> milliamps{};   // while it is driven; 0 with an open or no LED

  picoseconds pulse_end(int column) const { return start + timing.on * duty[column] / 256; }
};

// The pin, from 0, that a row or column is bonded to; -1 for none.
int sw_pin_of(const part_info& part, int row);
int cs_pin_of(const part_info& part, int column);

}  // namespace is31sim::model
