// Puts a table's symbols on a timeline, and draws the lines that they stand for.
#pragma once

#include <cstdint>

#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::capture {

// A time that would go back, or past the limit, is held where it is.
class table_bus {
 public:
  // The buses of one table share `now`.
  table_bus(model::bus_listener& listener, picoseconds clock, picoseconds& now);

  void start(picoseconds time);
  // `time` is when SCL first rises in the byte.
  void address(picoseconds time, int address, bool is_read, bool acknowledged);
  void data(picoseconds time, std::uint8_t byte, bool acknowledged);
  void stop(picoseconds time, const model::measured_timing& timing);

  bool is_busy() const { return busy_; }

 private:
  void clock_out(picoseconds time, std::uint8_t byte, bool acknowledged);
  void clock_before(picoseconds time, bool sda);
  void draw(picoseconds time, bool scl, bool sda);
  picoseconds advance(picoseconds time);

  model::bus_listener& listener_;
  bool wants_lines_;
  picoseconds clock_;
  picoseconds& now_;
  bool busy_ = false;
  bool sda_ = true;
};

}  // namespace is31sim::capture
