// The IS31FL3236 and 3236A: 36 current sinks, counted from 1. Their bus may run at up to 400 kHz.
#pragma once

#include "sink_array.h"

namespace is31 {
namespace detail {

template <bool HasPwmFrequency>
struct part_3236 {
  enum : uint8_t { output_count = 36, pwm_reg = 0x01, control_reg = 0x26 };
  static constexpr bool has_pwm_frequency = HasPwmFrequency;
};

}  // namespace detail

using is31fl3236 = sink_array<detail::part_3236<false>>;
using is31fl3236a = sink_array<detail::part_3236<true>>;

}  // namespace is31
