// Takes out the pulses that are too short for an I2C input to see.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "testbench/formats/capture/level_reader.h"
#include "testbench/formats/capture/sample_period.h"

namespace is31sim::capture {

// tSP, in fast mode and fast mode plus.
inline constexpr picoseconds longest_spike = std::chrono::nanoseconds{50};
inline constexpr picoseconds no_spikes{-1};

// Other edges keep their times. One that rings has the time at which it began.
class spike_filter {
 public:
  // The reader has its channels selected. `period` may be null; it is told of spikes' edges too.
  spike_filter(level_reader& reader, picoseconds longest, sample_period* period)
      : reader_(reader), longest_(longest), period_(period) {}

  bool next(level_change& change);  // as the reader's
  int line() const { return line_; }
  std::int64_t spikes_on(std::size_t place) const { return spikes_[place]; }

 private:
  struct held_change {
    picoseconds time;
    std::uint64_t begun;    // the channels that changed then
    std::uint64_t lasting;  // those of them that have not changed back
    int line;
  };

  bool next_near_spike(level_change& change);
  void end_at(picoseconds time);
  void pass_on(picoseconds time, std::uint64_t levels, level_change& change);
  void take(const level_change& change);
  bool joins_earlier_change(int place, picoseconds time);

  level_reader& reader_;
  picoseconds longest_;
  sample_period* period_;
  std::vector<held_change> held_;  // a few for each channel at most
  level_change newest_;
  std::uint64_t levels_ = 0;  // as given out
  int line_ = 0;
  bool is_calm_ = false;  // only the newest change is held, and it lasts
  bool has_begun_ = false;
  bool has_edge_ = false;
  bool has_ended_ = false;
  std::array<picoseconds, max_selected> last_edges_{};  // of those that take() saw
  std::array<std::int64_t, max_selected> spikes_{};
};

}  // namespace is31sim::capture
