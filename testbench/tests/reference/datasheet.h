// The reference model's own copy of the datasheets' figures.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <string>

namespace is31sim::reference {

enum class design { matrix, outputs, frames, scaled, tuned };
design design_of(part id);

struct slot_timing {
  picoseconds conducting{0};  // tSCAN, or the PWM period of a part with no matrix
  picoseconds blanking{0};
  picoseconds breath_tick{0};
  picoseconds row_lag{0};       // the row's pin stays on for this long after tSCAN
  picoseconds column_delay{0};  // of each column behind the one before
  int rows = 12;

  picoseconds length() const { return conducting + row_lag + blanking; }
};

slot_timing timing_of(part id, int frequency_code, timing_corner corner);

double full_scale_ma(part id, const chip_config& config, current_corner corner);
double quiescent_ma(part id, power_state state, current_corner corner);

bool has_iicrst(part id);
bool is_deaf_with_sdb_low(part id);
bool sdb_resets_bus(part id);

// Pins and LEDs count from 0. SW stands for any pin that serves a row, and CS for any that serves
// a column. On a 3731 both are the same 18 pins, CA1 first.
int row_count(part id);
int column_count(part id);
int led_count(part id);
int sw_pin_count(part id);
int cs_pin_count(part id);
std::string sw_pin_name(part id, int pin);
std::string cs_pin_name(part id, int pin);
bool cs_pins_sink(part id);
std::uint64_t sw_pins_at(part id, int row);
int cs_pin_at(part id, int row, int column);  // -1 if the column is not bonded out
int led_in(part id, int row, int column);     // likewise

}  // namespace is31sim::reference
