// How much input is taken. The docs state each of these.
#pragma once

#include <cstddef>
#include <cstdint>

namespace is31sim::scenario::limits {

inline constexpr std::size_t message_bytes = 65535;
inline constexpr std::size_t transaction_bytes = 4 << 20;
inline constexpr std::size_t repeat_depth = 64;
inline constexpr std::int64_t steps_played = 1'000'000'000;

// Each of these is held in memory until it is reported, or due.
inline constexpr std::size_t expectations = 500'000;
inline constexpr std::int64_t delayed_steps = 100'000;

inline constexpr std::size_t board_file_bytes = 1 << 20;
inline constexpr int board_file_depth = 16;
inline constexpr std::size_t colours = 1000;
inline constexpr std::size_t pixel_leds = 100'000;

}  // namespace is31sim::scenario::limits
