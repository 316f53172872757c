// How closely a capture knows its times.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "models/i2c/time.h"

namespace is31sim::capture {

// "4 MHz", "200kHz" or "24000000". Empty for anything else, and for a rate of zero.
std::optional<double> parse_sample_rate(std::string_view text);

// It is the stated period, or else the greatest common divisor of the gaps between edges.
class sample_period {
 public:
  // The capture's first edges, in order, up to enough_edges.
  static constexpr std::size_t enough_edges = 1024;
  sample_period(std::optional<double> stated_hz, const std::vector<picoseconds>& edges);

  // A gap between later edges may show the period to be shorter.
  void refine(picoseconds gap) {
    if (!settled_ && gap != last_gap_) {
      divide(gap);
    }
  }

  picoseconds period() const { return period_; }  // 0 while there has been no gap
  // With the error of times that were rounded as they were written.
  picoseconds uncertainty() const { return period_ + rounding_; }

 private:
  void divide(picoseconds gap);
  void settle(double hertz);

  picoseconds period_{0};
  picoseconds rounding_{0};
  picoseconds last_gap_{0};
  bool settled_ = false;
};

}  // namespace is31sim::capture
