// What lies at each register address.
#pragma once

#include <cstdint>
#include <string>

#include "models/chips/common/parts.h"

namespace is31sim::model {

enum class register_kind : std::uint8_t {
  unmapped,
  pwm,
  configuration,  // on the 3235A, the shutdown register
  reset,
  // Matrix parts.
  unlock,
  page_select,
  interrupt_enable,
  interrupt_status,
  on_off,
  open_result,
  short_result,
  breath_mode,
  global_current,
  breath_timing,
  breath_update,
  pull_up,
  pull_down,
  // The 3235A.
  update,
  led_control,
  global_off,
  frequency,
};

struct register_info {
  register_kind kind = register_kind::unmapped;
  std::uint8_t index = 0;  // within its block: for pwm, breath_mode and led_control, the cell
  std::uint8_t reserved_bits = 0;
  bool readable = false;
  bool writable = false;
  bool paged = false;
};

// `page` is ignored on the 3235A and for the registers that every page has.
register_info describe_register(const part_info& part, int page, std::uint8_t address);

// For people: "global current", "PWM of SW3.CS5".
std::string register_name(const part_info& part, int page, std::uint8_t address);

}  // namespace is31sim::model
