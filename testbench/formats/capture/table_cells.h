// The values in a table of decoded bytes, in each of the ways that analysers show them.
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

// Whether it has fewer digits than an analyser writes, as 0xF has.
bool lacks_digits(std::string_view cell);
// Whether it could be the beginning of another byte, as 19 is of 197.
bool may_go_on(std::string_view cell, const byte_cell& byte);

std::optional<std::uint8_t> parse_hex_byte(std::string_view digits);  // C5

// The next run of `words` that has no space or tab. Empty at the end.
std::string_view take_word(std::string_view& words);

// true and false, as Logic 2 writes them and as spreadsheets translate them.
std::optional<bool> parse_truth(std::string_view cell);

}  // namespace is31sim::capture
