#include "testbench/support/text/utf8.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "testbench/support/text/errors.h"

namespace is31sim::text {
namespace {

constexpr wchar_t last_code_point = 0x10ffff;  // glibc decodes beyond it

// Converters are never closed: reports are written while static objects are being destroyed.
iconv_t open_converter(const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw input_error(std::string("this system's iconv cannot read ") + from +
                      "; save the file as UTF-8");
  }
  return converter;
}

// Takes what fits in `output` off the front of `input`, and returns the elements written. If it
// stops early, errno says why.
template <typename Element, std::size_t Size>
std::size_t convert(iconv_t converter, std::string_view& input, std::array<Element, Size>& output) {
  char* from = const_cast<char*>(input.data());
  char* to = reinterpret_cast<char*>(output.data());
  std::size_t left = input.size();
  std::size_t room = sizeof output;
  iconv(converter, &from, &left, &to, &room);
  input = {from, left};
  return Size - room / sizeof(Element);
}

iconv_t utf8_decoder() {
  thread_local iconv_t decoder = open_converter("UTF-8", "WCHAR_T");
  return decoder;
}

}  // namespace

utf8_character decode_utf8(std::string_view text) {
  if (text.empty()) {
    return {};
  }
  if (const auto first = static_cast<unsigned char>(text[0]); first < 0x80) {
    return {first, 1};
  }
  std::array<wchar_t, 1> code{};
  std::string_view rest = text;
  if (convert(utf8_decoder(), rest, code) == 0 || code[0] > last_code_point) {
    return {};
  }
  return {static_cast<char32_t>(code[0]), text.size() - rest.size()};
}

bool is_utf8(std::string_view text) {
  std::array<wchar_t, 256> codes;
  while (!text.empty()) {
    const std::size_t count = convert(utf8_decoder(), text, codes);
    if (count == 0 || *std::max_element(codes.data(), codes.data() + count) > last_code_point) {
      return false;
    }
  }
  return true;
}

std::size_t append_as_utf8(std::string& text, std::string_view bytes, encoding from) {
  constexpr std::array<const char*, 3> names{"UTF-16LE", "UTF-16BE", "WINDOWS-1252"};
  thread_local std::array<iconv_t, names.size()> converters{};
  const auto index = static_cast<std::size_t>(from);
  if (converters[index] == nullptr) {
    converters[index] = open_converter(names[index], "UTF-8");
  }
  std::array<char, 64 << 10> converted;
  std::string_view rest = bytes;
  while (!rest.empty()) {
    errno = 0;
    const std::size_t count = convert(converters[index], rest, converted);
    const int stopped_by = errno;
    text.append(converted.data(), count);
    if (stopped_by == EINVAL) {
      break;
    }
    if (stopped_by == EILSEQ) {
      text += "\ufffd";
      rest.remove_prefix(from == encoding::windows_1252 ? 1 : 2);
    }
  }
  return bytes.size() - rest.size();
}

}  // namespace is31sim::text
