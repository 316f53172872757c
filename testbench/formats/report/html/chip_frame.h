// One chip at one moment, as the page needs it.
#pragma once

#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::report::html {

// Each is JSON, and is left out of the page where it repeats the frame before.
enum frame_field { status_field, pwm_field, settings_field, reasons_field, waves_field };
inline constexpr std::size_t frame_field_count = waves_field + 1;

// Why LEDs are dark. Frames give an index into it; the first is "", for an LED that gives light.
using reason_table = std::vector<std::string>;

std::string status_json(const model::chip_core& chip, picoseconds time);
std::string pwm_json(const model::chip_core& chip);
std::string settings_json(const model::chip_core& chip);
std::string reasons_json(const model::chip_core& chip, picoseconds time, reason_table& reasons);

// One cycle of each engine from `time` on, which the page repeats until the next change.
std::string waves_json(const model::chip_core& chip, picoseconds time);

}  // namespace is31sim::report::html
