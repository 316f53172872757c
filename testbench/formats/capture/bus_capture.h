// The I2C traffic in a logic analyser's file, whatever its format.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/i2c/bus_listener.h"
#include "testbench/formats/capture/capture_file.h"

namespace is31sim::capture {

struct channel_name {
  std::string scope;  // "top.dut", in a VCD
  std::string name;

  std::string path() const { return scope.empty() ? name : scope + "." + name; }
};

struct channel_pair {
  std::string scl, sda;  // empty to find it
};

struct capture_options {
  std::string scl, sda;  // channels; empty to find them
  // Nothing came before the capture, so SDA low under SCL high at its beginning is a START.
  bool holds_everything = false;

  // These apply only without `scl` and `sda`.
  std::map<int, channel_pair> numbered = {};
  std::vector<int> wanted_buses = {};  // numbers to look for in the channels' names
  bool wants_every_bus = false;        // several that the names number are no ambiguity

  // In place of what the file states.
  std::optional<double> sample_hz = {};
  std::optional<int> time_unit_exponent = {};  // -6 for microseconds
};

// Lines for a report.
struct capture_notes {
  std::vector<std::string> remarks;
  std::vector<std::string> assumptions;
};

// A channel that is no line of a bus.
struct followed_channel {
  int index = 0;           // into channels()
  bool rests_low = false;  // while nothing drives it
  // With its first level at time 0, and then at each change.
  std::function<void(picoseconds, bool)> on_level;
};

class bus_capture {
 public:
  virtual ~bus_capture() = default;

  // Rising. Empty if it has one bus, which nothing numbers.
  virtual std::vector<int> bus_numbers() const { return {}; }

  // Empty for a format that has no edges.
  virtual std::vector<channel_name> channels() const { return {}; }

  // Streams it from its beginning to a listener for each bus, and returns the time at which it
  // ends. Calls come in order of time, but for a STOP that only the silence after it shows: other
  // buses may have gone on by then.
  virtual picoseconds play(const std::vector<model::bus_listener*>& listeners,
                           const std::vector<followed_channel>& followed) = 0;

  // During play(): the line being read, or 0 if the format has none.
  virtual int line() const = 0;
  // On all that play() has read.
  virtual capture_notes notes() const = 0;
};

// Tells the format by the content, and reads as far as it takes to find the bus.
std::unique_ptr<bus_capture> open_capture(capture_file file, const capture_options& options = {});

}  // namespace is31sim::capture
