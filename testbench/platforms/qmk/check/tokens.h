// The words of C, preprocessed or not, and of JSON.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::qmk {

// Its views point into the source.
struct token {
  std::string_view text;  // a name, a number, a literal with its quotes, or one other character
  std::string_view file;  // in quotes, from the last line marker
  int line = 0;

  bool is_name() const;
};
using token_list = std::vector<token>;

// Leaves out comments and directives.
token_list tokens_of(std::string_view source);

// Both ends are included.
struct token_span {
  const token* first = nullptr;
  const token* last = nullptr;

  std::string_view text() const;
  bool is_list() const { return first->text == "{" && last->text == "}"; }
  const token* begin() const { return first; }
  const token* end() const { return last + 1; }
};

// From a bracket of any kind to its partner, or else to the last token before `end`.
token_span bracketed(const token* opening, const token* end);
// What the commas directly inside those brackets part.
std::vector<token_span> items_of(token_span list);

// With LF for every line end, however it was saved. Throws text::input_error.
std::string read_text(const std::string& path);

}  // namespace is31sim::qmk
