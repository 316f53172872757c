#include "testbench/support/text/utf8.h"

#include <array>

namespace is31sim::text {

utf8_character decode_utf8(std::string_view text) {
  if (text.empty()) {
    return {};
  }
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return {lead, 1};
  }
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || text.size() < length) {
    return {};
  }
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) {
      return {};
    }
    code = code << 6 | (text[i] & 0x3f);
  }
  constexpr std::array<char32_t, 5> lowest_by_length = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  if (code < lowest_by_length[length] || code > 0x10ffff || is_surrogate) {
    return {};
  }
  return {code, length};
}

bool is_utf8(std::string_view text) {
  while (const std::size_t length = decode_utf8(text).length) {
    text.remove_prefix(length);
  }
  return text.empty();
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xff80U >> followers | code >> (6 * followers));
  for (int i = followers - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
  }
}

std::string utf8_from_windows_1252(std::string_view text) {
  // 80h to 9Fh; every other byte is its own code point.
  constexpr std::u32string_view extras =
      U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  static_assert(extras.size() == 0x20);
  std::string result;
  for (const char byte : text) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(result, code >= 0x80 && code < 0xa0 ? extras[code - 0x80] : code);
  }
  return result;
}

}  // namespace is31sim::text
