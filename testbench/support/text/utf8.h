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
void append_utf8(std::string& text, char32_t code);
std::string utf8_from_windows_1252(std::string_view text);

}  // namespace is31sim::text
