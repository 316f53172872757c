// The values that would bring some chips' current down far enough.
#pragma once

#include <optional>
#include <string>

#include "models/chips/common/chip_core.h"

namespace is31sim::rules {

class dimming {
 public:
  explicit dimming(model::chip_list chips) : chips_(std::move(chips)) {}

  // Call whenever the chips are past their limit, to learn how they are driven then.
  void note_excess();

  double idle_ma() const;  // of all the chips, running with every LED off

  // For LEDs that may draw only `share` of their highest: each way that alone would do, with its
  // value rounded to the safe side.
  std::string ways_to(double share) const;

 private:
  std::string by_global_current(double share) const;
  std::string by_rext(double share) const;

  model::chip_list chips_;
  // Of the chips that were scanning.
  int lowest_gcc_ = 255;
  int highest_gcc_ = 0;
  bool any_lacks_gcc_ = false;
  bool any_breathed_ = false;
};

}  // namespace is31sim::rules
