// The reference model's own copy of the datasheets' figures.
#pragma once

#include <is31sim/types.h>

namespace is31sim::reference {

struct slot_timing {
  picoseconds conducting{0};  // tSCAN, or a 3235A's PWM period
  picoseconds blanking{0};
  picoseconds breath_tick{0};
};

slot_timing timing_of(part id, int frequency_code, timing_corner corner);

double full_scale_ma(part id, const chip_config& config, current_corner corner);
double quiescent_ma(part id, bool running, current_corner corner);

// Pins and LEDs count from 0. A 3235A is one row, and its OUT pins are its CS pins.
int row_count(part id);
int column_count(part id);
int sw_pin_count(part id);
int cs_pin_count(part id);
int sw_pin_at(part id, int row);
int cs_pin_at(part id, int column);        // -1 if the column is not bonded out
int led_in(part id, int row, int column);  // likewise

}  // namespace is31sim::reference
