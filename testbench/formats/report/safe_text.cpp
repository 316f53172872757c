#include "testbench/formats/report/safe_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "testbench/support/text/strings.h"
#include "testbench/support/text/utf8.h"

namespace is31sim::report {
namespace {

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

// A number and the short word after it, such as its unit, count as one.
std::string_view first_word(std::string_view shown) {
  constexpr std::size_t longest_unit = 5;
  const std::size_t end = shown.find(' ');
  if (end == std::string_view::npos || end == 0 ||
      std::isdigit(static_cast<unsigned char>(shown[end - 1])) == 0) {
    return shown.substr(0, end);
  }
  const std::string_view both = shown.substr(0, shown.find(' ', end + 1));
  return both.size() - end - 1 <= longest_unit ? both : shown.substr(0, end);
}

}  // namespace

std::string markup_text(std::string_view raw) {
  const std::string shown = text::printable(raw);
  std::string escaped;
  for (std::string_view rest = shown; !rest.empty();) {
    const auto [code, length] = text::decode_utf8(rest);
    const bool is_not_xml = code == 0xFFFE || code == 0xFFFF;
    escaped += code == '&'   ? "&amp;"
               : code == '<' ? "&lt;"
               : code == '>' ? "&gt;"
               : code == '"' ? "&quot;"
               : is_not_xml  ? "\uFFFD"
                             : rest.substr(0, length);
    rest.remove_prefix(length);
  }
  return escaped;
}

std::string shell_path(std::string_view path) {
  const std::string word = (text::starts_with(path, "-") ? "./" : "") + std::string{path};
  if (text::printable(word) == word) {
    return text::shell_quote(word);
  }
  std::string escapes;
  for (const unsigned char byte : word) {
    escapes += std::isalnum(byte) != 0 ? std::string(1, byte) : fmt::format("\\{:03o}", byte);
  }
  return "$'" + escapes + "'";
}

std::size_t text_width(std::string_view shown) {
  return shown.size() - std::count_if(shown.begin(), shown.end(), is_continuation);
}

std::string clipped(std::string_view shown, std::size_t width) {
  if (text_width(shown) <= width) {
    return std::string{shown};
  }
  std::size_t end = 0;
  for (std::size_t kept = 1; kept < width; ++kept) {
    while (is_continuation(shown[++end])) {
    }
  }
  return std::string{shown.substr(0, end)} + "…";
}

std::string wrapped(std::string_view lead, std::string_view shown, std::size_t width) {
  const std::size_t indent = text_width(lead);
  std::string lines{lead};
  std::size_t column = indent;
  while (!shown.empty()) {
    const std::string_view word = first_word(shown);
    shown.remove_prefix(std::min(word.size() + 1, shown.size()));
    if (column > indent && column + 1 + text_width(word) > width) {
      lines += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (column > indent) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += text_width(word);
  }
  return lines + '\n';
}

}  // namespace is31sim::report
