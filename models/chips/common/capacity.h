// The sizes of the arrays on hot paths. They describe no part: a test checks that every part fits.
#pragma once

#include <cstdint>

namespace is31sim::model {

inline constexpr int max_rows = 16;
inline constexpr int max_engines = 4;

// Sets of these are the bits of one word.
using column_set = std::uint64_t;
using pin_set = std::uint64_t;
inline constexpr int max_columns = 64;
inline constexpr int max_pins = 64;

}  // namespace is31sim::model
