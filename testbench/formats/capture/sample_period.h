// How closely a capture knows its times.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "models/i2c/time.h"

namespace is31sim::capture {

// "4 MHz", "200kHz" or "24000000". Empty for anything else, and for a rate of zero.
std::optional<double> parse_sample_rate(std::string_view text);

// A capture's first edges, in order.
struct first_edges {
  static constexpr std::size_t enough = 1024;
  std::vector<picoseconds> times;
  picoseconds resolution{1};  // to which the last of them may have been rounded
};

// It is the stated period. Otherwise it is only bounded: the edges may have come from any period of
// which their gaps, before they were rounded, are multiples.
class sample_period {
 public:
  sample_period(std::optional<double> stated_hz, const first_edges& edges);

  // A gap between later edges may show the period to be shorter.
  void refine(picoseconds gap, picoseconds resolution) {
    picoseconds& recent =
        recent_gaps_[static_cast<std::uint64_t>(gap.count()) * golden_ratio >> 58U];
    if (resolution != resolution_ || (gap != recent && !is_stated_)) {
      recent = gap;
      resolution_ = resolution;
      take_gap(gap);
      update_uncertainty();
    }
  }

  picoseconds period() const;  // the longest that fits; 0 while there has been no gap
  bool is_stated() const { return is_stated_; }
  // With the error of times that were rounded as they were written.
  picoseconds uncertainty() const { return uncertainty_; }

 private:
  struct rounded_gap {
    picoseconds length, resolution;
  };

  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  void update_uncertainty();
  void take_gap(picoseconds gap);
  void lower_bound_to_fit();
  bool may_be_longer() const;
  void settle(double hertz);

  picoseconds period_{0};  // that of a rate, or else the gaps' greatest common divisor
  picoseconds rounding_{0};
  picoseconds resolution_;
  picoseconds uncertainty_{0};
  std::array<picoseconds, 64> recent_gaps_{};  // by a hash: a bus has few different ones
  bool settled_ = false;
  bool is_stated_ = false;

  std::vector<rounded_gap> gaps_;  // the shortest few, in order
  double bound_ps_ = 0;
  int passes_ = 0;
};

}  // namespace is31sim::capture
