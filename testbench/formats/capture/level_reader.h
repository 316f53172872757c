// A format that holds the levels of an analyser's channels.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/i2c/time.h"
#include "testbench/formats/capture/bus_capture.h"

namespace is31sim::capture {

inline constexpr std::size_t max_channels = 200'000;
inline constexpr std::size_t max_selected = 64;

struct level_header {
  const char* format = "";  // for a report
  std::vector<channel_name> channels;
  bool times_are_made_up = false;
  std::optional<double> sample_hz;  // where the file states it
};

struct level_change {
  picoseconds time{0};
  std::uint64_t levels = 0;  // bit n is the nth channel selected
};

class level_reader {
 public:
  virtual ~level_reader() = default;

  virtual const level_header& header() const = 0;
  // Once, before next(): up to max_selected indices into the header's channels. One that
  // nothing drives is high, unless its bit is set in `resting_low`.
  virtual void select(const std::vector<int>& channels, std::uint64_t resting_low) = 0;
  // The first levels, then each change of them. At the end: false, and the capture's last time.
  virtual bool next(level_change& change) = 0;

  virtual int line() const { return 0; }            // of the last change
  virtual picoseconds shift() const { return {}; }  // added to times so that none is negative
  // The last place of the times as they are written, to which they may have been rounded.
  virtual picoseconds resolution() const { return picoseconds{1}; }
  virtual void add_notes(capture_notes& /*notes*/) const {}
};

// The reader may refer to the file for as long as it lives.
using level_opener = std::function<std::unique_ptr<level_reader>(const capture_file&)>;

text::input_error too_many_channels(const text::source_location& where);

}  // namespace is31sim::capture
