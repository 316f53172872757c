// The IS31FL3235A: 28 current sinks, counted from 1. Its bus may run at up to 400 kHz.
#pragma once

#include "sink_array.h"

namespace is31 {
namespace detail {

struct part_3235a {
  enum : uint8_t { output_count = 28, pwm_reg = 0x05, control_reg = 0x2a };
  static constexpr bool has_pwm_frequency = true;
};

}  // namespace detail

// A class and no alias, since firmware may declare it ahead.
class is31fl3235a : public sink_array<detail::part_3235a> {
 public:
  using sink_array::sink_array;
};

}  // namespace is31
