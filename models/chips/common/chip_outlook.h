// What a chip will draw until its next change, at a cost that does not grow with the time asked
// for.
#pragma once

#include "models/i2c/time.h"

namespace is31sim::model {

struct current_range {
  double lowest_ma = 0;
  double highest_ma = 0;
};

// Times lie from the chip's now() to just before its next_event(). It must not outlive that change.
class chip_outlook {
 public:
  virtual ~chip_outlook() = default;

  virtual picoseconds next_step(picoseconds time) const = 0;  // average currents hold until then
  virtual picoseconds period() const = 0;                     // after which they repeat

  // Bounds of the average current between two times, both included. Within a step they are exact.
  virtual current_range supply(picoseconds from, picoseconds to) = 0;
  virtual current_range led(int led, picoseconds from, picoseconds to) = 0;

  // The highest that a slot begins with from now until `time`.
  virtual double peak_ma(picoseconds time) const = 0;

  // Charges are in milliampere-seconds. This is the integral of the supply from now until `time`.
  virtual double charge(picoseconds time) = 0;
  // The scan draws it in pulses, so what is booked by then may differ by this much.
  virtual double charge_error(picoseconds time) = 0;

  // The integral between any two times is within `swing` of `mean_ma` times their distance.
  struct supply_trend {
    double mean_ma = 0;
    double swing = 0;
  };
  virtual supply_trend trend() = 0;
};

}  // namespace is31sim::model
