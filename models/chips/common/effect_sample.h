// What a part that plays frames by itself shows at one moment.
#pragma once

#include <cstdint>

#include "models/i2c/time.h"

namespace is31sim::model {

struct effect_look {
  static constexpr std::uint8_t full = 255;

  int frame = 0;              // its page
  std::uint8_t level = full;  // a fade scales every PWM byte by this
  bool blink_lit = true;

  bool operator==(const effect_look& other) const {
    return frame == other.frame && level == other.level && blink_lit == other.blink_lit;
  }
  bool operator!=(const effect_look& other) const { return !(*this == other); }
};

struct effect_sample {
  effect_look look;
  picoseconds until = never;  // it holds until then
};

}  // namespace is31sim::model
