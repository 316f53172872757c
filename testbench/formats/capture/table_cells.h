// The values in a table of decoded bytes, in each of the ways that Saleae shows them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace is31sim::capture {

struct byte_cell {
  enum class notation {
    marked,     // 0x50, 0b  0101  0000, or P (0x50)
    decimal,    // 80
    character,  // P, '197', COMMA or \xC5
    digit,      // 8, which is 38h in a table of characters
  };
  std::uint8_t value = 0;
  notation written = notation::marked;
};

std::optional<byte_cell> parse_byte_cell(std::string_view cell);

// true and false, as Logic 2 writes them and as spreadsheets translate them.
std::optional<bool> parse_truth(std::string_view cell);

}  // namespace is31sim::capture
