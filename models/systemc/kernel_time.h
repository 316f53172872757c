// Between the cores' picoseconds and the kernel's time, whatever resolution the user has set.
#pragma once

#include <cmath>
#include <cstdint>
#include <systemc>

#include "models/i2c/time.h"

namespace is31sim::model {

// Make one only once the resolution is fixed: asking for it fixes it.
class kernel_time {
 public:
  kernel_time() {
    const double resolution_ps = sc_core::sc_get_time_resolution().to_seconds() * 1e12;
    picoseconds_a_tick_ = std::max<std::int64_t>(1, std::llround(resolution_ps));
    ticks_a_picosecond_ = std::max<std::int64_t>(1, std::llround(1 / resolution_ps));
  }

  picoseconds from_kernel(const sc_core::sc_time& time) const {
    const std::uint64_t ticks = time.value();
    const std::uint64_t whole = ticks_a_picosecond_ == 1 ? ticks : ticks / ticks_a_picosecond_;
    return picoseconds{static_cast<std::int64_t>(whole) * picoseconds_a_tick_};
  }

  picoseconds now() const { return from_kernel(sc_core::sc_time_stamp()); }

  // Rounds up, so that a wake-up never comes before its cause.
  sc_core::sc_time to_kernel(picoseconds span) const {
    const std::int64_t ticks = picoseconds_a_tick_ == 1
                                   ? span.count() * ticks_a_picosecond_
                                   : (span.count() + picoseconds_a_tick_ - 1) / picoseconds_a_tick_;
    return sc_core::sc_time::from_value(ticks);
  }

 private:
  std::int64_t picoseconds_a_tick_;
  std::int64_t ticks_a_picosecond_;
};

}  // namespace is31sim::model
