// The top level of a C or C++ source, as far as it can be seen without a preprocessor.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::sketch {

struct token {
  std::string_view text;  // points into the source
  bool is_name() const;
};

// A declaration or definition at file scope.
struct statement {
  std::vector<token> head;  // up to its first brace, or its semicolon
  bool has_body = false;
  std::set<std::string_view> names;  // all that it mentions, members aside
  // For each #if that it stands in, the directives that lead to its branch.
  std::vector<std::string> conditions;
};

struct outline {
  std::vector<statement> statements;
  std::vector<std::string> includes;  // in every branch
  std::set<std::string_view> names_in_macros;
};

outline outline_of(std::string_view source);

// Where the name is in the head of a free function's declaration; 0 if it is none.
std::size_t function_name_at(const statement& declaration);

// Whether it defines setup, loop or main, and so is a program of its own.
bool is_program(const outline& source);

}  // namespace is31sim::sketch
