// The I2C traffic in a logic analyser's file, whatever its format.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "models/i2c/transaction.h"
#include "testbench/formats/capture/capture_file.h"

namespace is31sim::capture {

// Times start at 0 or later and never go back. A byte's time is that of its acknowledge.
class bus_listener {
 public:
  virtual ~bus_listener() = default;

  virtual void on_start(picoseconds time) = 0;  // or a repeated START
  virtual void on_address(picoseconds time, int address, bool is_read, bool acknowledged) = 0;
  virtual void on_data(picoseconds time, std::uint8_t byte, bool acknowledged) = 0;
  virtual void on_stop(picoseconds time, const model::measured_timing& timing) = 0;

  virtual bool wants_lines() const { return false; }
  virtual void on_lines(picoseconds /*time*/, bool /*scl*/, bool /*sda*/) {}
};

struct capture_options {
  std::string scl, sda;  // channels; empty to find them
  // Nothing came before the capture, so SDA low under SCL high at its beginning is a START.
  bool holds_everything = false;
};

// Lines for a report.
struct capture_notes {
  std::vector<std::string> remarks;
  std::vector<std::string> assumptions;
};

class bus_capture {
 public:
  virtual ~bus_capture() = default;

  // Streams it from its beginning, and returns the time at which it ends.
  virtual picoseconds play(bus_listener& listener) = 0;

  // During play(): the line being read, or 0 if the format has none.
  virtual int line() const = 0;
  // On all that play() has read.
  virtual capture_notes notes() const = 0;
};

// Tells the format by the content, and reads as far as it takes to find the bus.
std::unique_ptr<bus_capture> open_capture(capture_file file, const capture_options& options = {});

}  // namespace is31sim::capture
