// Questions about a chip and its accesses that several topics ask.
#pragma once

#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::rules {

inline picoseconds time_of(const model::register_access& access, int offset) {
  return access.time + access.period * offset;
}

// The byte equals the one before it in its burst.
inline bool is_fill(const model::register_access& access, int offset) {
  return offset == 0 ? access.previous == access.values[0]
                     : access.values[offset - 1] == access.values[offset];
}

// By register or by a power cycle.
inline bool clears_registers(const model::chip_event& event) {
  return event.has(model::chip_event::reset) || event.has(model::chip_event::power_cycle);
}

// Whether a late capture has shown these registers. Always true from power-on or after a reset.
bool configuration_is_shown(const model::chip_core& chip);
bool global_current_is_shown(const model::chip_core& chip);
bool switch_is_shown(const model::chip_core& chip, int cell);
bool pwm_is_shown(const model::chip_core& chip, int cell);
bool mode_is_shown(const model::chip_core& chip, int cell);
bool off_time_is_shown(const model::chip_core& chip, int engine);
bool pwm_rate_is_shown(const model::chip_core& chip);
bool pull_resistors_are_shown(const model::chip_core& chip);
// All that is taken as on until it is shown: for one LED, and for the whole chip.
bool drive_is_shown(const model::chip_core& chip, int led);
bool drive_is_shown(const model::chip_core& chip);

// The chip drives the position, at least at times, whatever is soldered there.
bool is_driven(const model::chip_core& chip, int led);

// B_EN is set, the chip scans, the engine has not finished, and an LED is given to it.
bool breathes_with(const model::chip_core& chip, int engine, picoseconds time);

// The PWM mode whose timing the chip scans with. On a slave it is the master's.
const model::pwm_mode& acting_pwm_mode(const model::chip_core& chip);

// The scan timing that the chip would have in another corner.
model::scan_timing timing_in(const model::chip_core& chip, timing_corner corner);

// "SW1.CS1", "SW1.CS1 and SW1.CS2", "SW1.CS1, SW1.CS2, SW1.CS3 and 5 more"
std::string name_leds(const model::chip_core& chip, const std::vector<int>& leds);

// From the first to the last register of the block's kind on its page, which may be many blocks.
model::register_block whole_span(const model::part_info& part, const model::register_block& block);

// The register of this kind, as the datasheet writes its address.
std::string address_of(const model::chip_core& chip, model::register_kind kind);

// For a register that a write sets off: its value, "to", its address and any page.
std::string command_for(const model::chip_core& chip, model::register_kind kind);

// Its address, any page, and its name in brackets.
std::string name_register(const model::chip_core& chip, int page, int address);

}  // namespace is31sim::rules
