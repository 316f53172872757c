#include "testbench/platforms/qmk/check/tokens.h"

#include <algorithm>
#include <charconv>

#include "testbench/support/text/line_reader.h"

namespace is31sim::qmk {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool is_in_word(char letter) {
  return is_digit(letter) || letter == '_' || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z');
}

// Where `last` first stands with no backslash before it, or else the line's end.
std::size_t end_at(std::string_view source, std::size_t at, char last) {
  while (at < source.size() && source[at] != last && source[at] != '\n') {
    at += source[at] == '\\' ? 2 : 1;
  }
  return std::min(at, source.size());
}

// The preprocessor's `# 12 "file"`.
void follow_line_marker(std::string_view directive, token& place) {
  const std::size_t quote = directive.find('"');
  if (quote != std::string_view::npos && directive[1] == ' ' && is_digit(directive[2])) {
    std::from_chars(&directive[2], &directive[quote], place.line);
    --place.line;
    place.file = directive.substr(quote, directive.rfind('"') + 1 - quote);
  }
}

int nesting_of(const token& word) {
  const char letter = word.text[0];
  return letter == '{' || letter == '(' || letter == '['   ? 1
         : letter == '}' || letter == ')' || letter == ']' ? -1
                                                           : 0;
}

}  // namespace

bool token::is_name() const { return is_in_word(text[0]) && !is_digit(text[0]); }

token_list tokens_of(std::string_view source) {
  token_list tokens;
  token place{{}, {}, 1};
  const char* const letters = source.data();
  for (std::size_t at = 0, size = source.size(), end = 0; at < size; at = end) {
    const char letter = letters[at];
    const char next = at + 1 < size ? letters[at + 1] : '\0';
    end = at + 1;
    if (letter == ' ' || letter == '\t' || letter == '\n' || letter == '\f') {
      place.line += letter == '\n' ? 1 : 0;
      continue;
    }
    if (letter == '#' || (letter == '/' && (next == '/' || next == '*'))) {
      end = letter == '/' && next == '*' ? std::min(source.find("*/", at + 2), size - 2) + 2
                                         : end_at(source, at, '\n');
      place.line += std::count(letters + at, letters + end, '\n');
      if (letter == '#') {
        follow_line_marker(source.substr(at, end - at), place);
      }
      continue;
    }
    if (letter == '"' || letter == '\'') {
      end = end_at(source, end, letter);
      end += end < size && letters[end] == letter ? 1 : 0;
    } else if (is_in_word(letter)) {
      while (end < size &&
             (is_in_word(letters[end]) || (is_digit(letter) && letters[end] == '.'))) {
        ++end;
      }
    }
    place.text = {letters + at, end - at};
    tokens.push_back(place);
  }
  return tokens;
}

std::string_view token_span::text() const {
  return {first->text.data(),
          static_cast<std::size_t>(last->text.data() - first->text.data()) + last->text.size()};
}

token_span bracketed(const token* opening, const token* end) {
  const token* last = opening;
  for (int depth = 1; depth > 0 && last + 1 != end;) {
    depth += nesting_of(*++last);
  }
  return {opening, last};
}

std::vector<token_span> items_of(token_span list) {
  std::vector<token_span> items;
  const token* first = list.first + 1;
  int depth = 0;
  for (const token* at = first; at <= list.last; ++at) {
    if (at == list.last || (depth == 0 && at->text == ",")) {
      if (first != at) {
        items.push_back({first, at - 1});
      }
      first = at + 1;
    }
    depth += nesting_of(*at);
  }
  return items;
}

std::string read_text(const std::string& path) {
  text::line_reader lines(path);
  std::string whole;
  for (std::string_view line; lines.next(line);) {
    whole.append(line).push_back('\n');
  }
  return whole;
}

}  // namespace is31sim::qmk
