#include "testbench/formats/capture/table_bus.h"

#include <algorithm>

namespace is31sim::capture {

table_bus::table_bus(model::bus_listener& listener, picoseconds clock, picoseconds& now)
    : listener_(listener), wants_lines_(listener.wants_lines()), clock_(clock), now_(now) {}

void table_bus::start(picoseconds time) {
  if (busy_) {
    clock_before(time, true);
  }
  busy_ = true;
  draw(time, true, false);
  listener_.on_start(advance(time));
}

void table_bus::address(picoseconds time, int address, bool is_read, bool acknowledged) {
  clock_out(time, static_cast<std::uint8_t>(address * 2 + (is_read ? 1 : 0)), acknowledged);
  listener_.on_address(now_, address, is_read, acknowledged);
}

void table_bus::data(picoseconds time, std::uint8_t byte, bool acknowledged) {
  clock_out(time, byte, acknowledged);
  listener_.on_data(now_, byte, acknowledged);
}

void table_bus::stop(picoseconds time, const model::measured_timing& timing) {
  clock_before(time, false);
  busy_ = false;
  draw(time, true, true);
  listener_.on_stop(advance(time), timing);
}

void table_bus::clock_out(picoseconds time, std::uint8_t byte, bool acknowledged) {
  const unsigned bits = byte * 2U + (acknowledged ? 0 : 1);
  for (int bit = 0; wants_lines_ && bit < 9; ++bit) {
    const picoseconds rise = time + clock_ * bit;
    const picoseconds low = std::min(clock_, rise - now_) / 2;
    const bool level = (bits >> (8 - bit) & 1U) != 0;
    draw(rise - low, false, sda_);
    draw(rise - low / 2, false, level);
    draw(rise, true, level);
  }
  advance(time + clock_ * 8);
}

// The clock pulse that sets SDA up for a repeated START or a STOP at `time`.
void table_bus::clock_before(picoseconds time, bool sda) {
  const picoseconds step = std::min(clock_ * 2, time - now_) / 4;
  draw(time - step * 3, false, sda_);
  draw(time - step * 2, false, sda);
  draw(time - step, true, sda);
}

void table_bus::draw(picoseconds time, bool scl, bool sda) {
  sda_ = sda;
  if (wants_lines_) {
    listener_.on_lines(advance(time), scl, sda);
  }
}

picoseconds table_bus::advance(picoseconds time) {
  return now_ = std::clamp(time, now_, model::longest_run);
}

}  // namespace is31sim::capture
