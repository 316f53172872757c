// UTF-8, and conversion to it, through the C library's iconv.
#pragma once

#include <string>
#include <string_view>

namespace is31sim::text {

struct utf8_character {
  char32_t code = 0;
  std::size_t length = 0;  // 0 if the bytes are not UTF-8
};

utf8_character decode_utf8(std::string_view text);  // its first character
bool is_utf8(std::string_view text);

enum class encoding { utf16_little, utf16_big, windows_1252 };

// Appends `bytes` as UTF-8, with U+FFFD for what is no character. Returns how many it used: a
// character that their end cuts in two is left. Throws input_error if iconv lacks the encoding.
std::size_t append_as_utf8(std::string& text, std::string_view bytes, encoding from);

}  // namespace is31sim::text
