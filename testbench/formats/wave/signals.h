// A waveform's signals as the VCD header and the layout list them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/chip_core.h"

namespace is31sim::wave {

enum class signal_kind : std::uint8_t {
  bit,
  number,  // a vector; `floating` shows as z
  real,    // held in ten-thousandths, so that sums are exact and quick to print
  word,    // GTKWave's string type
};

inline constexpr std::int64_t floating = -1;
inline constexpr std::int64_t floating_bit = 'z' - '0';  // a bit is written as '0' plus its value
inline constexpr std::int64_t real_scale = 10'000;

// Where a signal goes in the layout.
enum class signal_role : std::uint8_t { finding, bus, current, pin_current, row, column, state };

struct signal_info {
  std::string scope;
  std::string name;
  signal_role role;
  signal_kind kind = signal_kind::bit;
  int width = 1;
  bool holds_flags = false;  // and so reads best in hexadecimal
};

inline constexpr const char* board_scope = "board";

// Anything but ASCII letters, digits, '-' and '_' becomes '_'.
std::string safe_word(std::string_view name);

// "bus" for a board's only one, else "bus0", "bus2"...
std::vector<std::string> bus_scopes(const std::vector<int>& bus_numbers);

// Each chip's name as a safe word, with a number after it if another scope has it already.
std::vector<std::string> chip_scopes(const model::chip_list& chips,
                                     const std::vector<int>& bus_numbers = {0});

}  // namespace is31sim::wave
