// The intervals that a master puts on the bus.
#pragma once

#include <optional>

#include "models/i2c/time.h"

namespace is31sim::model {

// A controller's real figures. Those left empty follow from the clock.
struct timing_overrides {
  std::optional<picoseconds> low, high, data_setup, data_hold, start_hold, start_setup, stop_setup,
      bus_free;
};

// By default a byte takes nine clocks; a START, a STOP and the free time one each; a repeated
// START two.
struct master_timing {
  picoseconds low, high;
  picoseconds data_hold;  // from SCL falling to SDA changing
  picoseconds start_hold, start_setup, stop_setup;
  picoseconds lead_in;   // from the beginning of a transaction to its START
  picoseconds lead_out;  // from its STOP to its end; with lead_in, the bus-free time

  picoseconds clock() const { return low + high; }
};

inline constexpr double default_bus_hz = 400e3;
inline constexpr double slowest_bus_hz = 1;
inline constexpr double fastest_bus_hz = 100e6;

master_timing make_master_timing(double clock_hz, const timing_overrides& overrides = {});

}  // namespace is31sim::model
