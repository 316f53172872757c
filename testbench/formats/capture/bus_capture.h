// The I2C traffic in a logic analyser's file, whatever its format.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "models/i2c/bus_listener.h"
#include "testbench/formats/capture/capture_file.h"

namespace is31sim::capture {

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
  virtual picoseconds play(model::bus_listener& listener) = 0;

  // During play(): the line being read, or 0 if the format has none.
  virtual int line() const = 0;
  // On all that play() has read.
  virtual capture_notes notes() const = 0;
};

// Tells the format by the content, and reads as far as it takes to find the bus.
std::unique_ptr<bus_capture> open_capture(capture_file file, const capture_options& options = {});

}  // namespace is31sim::capture
