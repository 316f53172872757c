// The four registers of one breath engine.
#pragma once

#include <cstdint>

#include "models/chips/common/breath.h"
#include "models/chips/common/facts.h"

namespace is31sim::model {

inline constexpr int registers_per_engine = 4;

breath_program decode_breath_program(const std::uint8_t* registers);

reserved_code reserved_breath_code(int offset, std::uint8_t value);

}  // namespace is31sim::model
