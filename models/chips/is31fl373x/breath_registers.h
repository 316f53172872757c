// The four registers of one breath engine.
#pragma once

#include <cstdint>

#include "models/chips/common/breath.h"
#include "models/chips/common/registers.h"

namespace is31sim::model::is31fl373x {

breath_program decode_breath_program(const std::uint8_t* registers);

// Null if the value has none.
const reserved_code* reserved_breath_code(int offset, std::uint8_t value);

}  // namespace is31sim::model::is31fl373x
