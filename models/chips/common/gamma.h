#pragma once

#include <array>
#include <cstdint>

namespace is31sim::model {

// The datasheets' 64-step gamma table.
inline constexpr std::array<std::uint8_t, 64> gamma_steps{
    0,   1,   2,   3,   4,   5,   6,   7,   8,   10,  12,  14,  16,  18,  20,  22,
    24,  26,  29,  32,  35,  38,  41,  44,  47,  50,  53,  57,  61,  65,  69,  73,
    77,  81,  85,  89,  94,  99,  104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255};

}  // namespace is31sim::model
