#include "testbench/support/text/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "testbench/support/text/utf8.h"

namespace is31sim::text {
namespace {

// No-break, thin, zero-width and narrow no-break spaces, and a stray BOM.
constexpr std::array<std::string_view, 5> wide_blanks = {"\u00a0", "\u2009", "\u200b", "\u202f",
                                                         "\ufeff"};

char to_lower(char letter) { return letter >= 'A' && letter <= 'Z' ? letter + 'a' - 'A' : letter; }
char to_upper(char letter) { return letter >= 'a' && letter <= 'z' ? letter + 'A' - 'a' : letter; }
bool is_ascii_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

std::size_t trailing_blank_length(std::string_view text) {
  if (text.empty() || is_ascii(text.back())) {
    return !text.empty() && is_ascii_blank(text.back()) ? 1 : 0;
  }
  for (const std::string_view blank : wide_blanks) {
    if (ends_with(text, blank)) {
      return blank.size();
    }
  }
  return 0;
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const std::size_t width = to.size() + 1;
  std::vector<std::size_t> table((from.size() + 1) * width);
  const auto cost = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return table[i * width + j];
  };
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      if (i == 0 || j == 0) {
        cost(i, j) = i + j;
        continue;
      }
      const std::size_t substitution = cost(i - 1, j - 1) + (from[i - 1] == to[j - 1] ? 0 : 1);
      cost(i, j) = std::min({cost(i - 1, j) + 1, cost(i, j - 1) + 1, substitution});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        cost(i, j) = std::min(cost(i, j), cost(i - 2, j - 2) + 1);
      }
    }
  }
  return table.back();
}

// Control codes, line separators, and the marks that reorder text.
bool commands_a_terminal(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), to_lower);
  return result;
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), to_upper);
  return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char one, char other) { return to_lower(one) == to_lower(other); });
}

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

std::size_t blank_length(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) {
    return !text.empty() && is_ascii_blank(text.front()) ? 1 : 0;
  }
  for (const std::string_view blank : wide_blanks) {
    if (starts_with(text, blank)) {
      return blank.size();
    }
  }
  return 0;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t length = blank_length(text)) {
    text.remove_prefix(length);
  }
  while (const std::size_t length = trailing_blank_length(text)) {
    text.remove_suffix(length);
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) {
      return pieces;
    }
    text.remove_prefix(end + 1);
  }
}

std::string list_of(const std::vector<std::string_view>& words, std::string_view last_joint) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) {
      list += i + 1 < words.size() ? ", " : fmt::format(" {} ", last_joint);
    }
    list += printable(words[i]);
  }
  return list;
}

std::string_view closest(std::string_view word, const std::vector<std::string_view>& choices) {
  constexpr std::size_t longest_compared = 64;
  if (word.size() > longest_compared) {
    return {};
  }
  std::string_view best;
  std::size_t best_distance = (word.size() + 1) / 3 + 1;
  for (const std::string_view choice : choices) {
    const std::size_t distance =
        edit_distance(lower_case(word), lower_case(choice.substr(0, 2 * longest_compared)));
    if (distance < best_distance) {
      best = choice;
      best_distance = distance;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& choices) {
  const std::string_view best = closest(word, choices);
  return best.empty() ? "use " + list_of(choices) : "did you mean " + quote(best) + "?";
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const utf8_character next = decode_utf8(text);
    const std::string_view bytes = text.substr(0, std::max<std::size_t>(next.length, 1));
    if (next.length == 0 || commands_a_terminal(next.code)) {
      for (const char byte : bytes) {
        result += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
      }
    } else {
      result += bytes;
    }
    text.remove_prefix(bytes.size());
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr int longest = 60;
  std::size_t end = 0;
  for (int count = 0; count < longest && end < text.size(); ++count) {
    end += std::max<std::size_t>(decode_utf8(text.substr(end)).length, 1);
  }
  return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string shell_quote(std::string_view word) {
  constexpr std::string_view harmless = "abcdefghijklmnopqrstuvwxyz0123456789_@%+=:,./-";
  if (!word.empty() && lower_case(word).find_first_not_of(harmless) == std::string::npos) {
    return std::string(word);
  }
  std::string result = "'";
  for (const char byte : word) {
    result += byte == '\'' ? "'\\''" : std::string(1, byte);
  }
  return result + "'";
}

}  // namespace is31sim::text
