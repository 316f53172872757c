#include "testbench/platforms/sketch/outline.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

bool is_name_char(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || (c & 0x80) != 0;
}
bool is_digit_char(char c) { return c >= '0' && c <= '9'; }

// Splits a source into names, literals, single marks and line ends, and drops its comments.
class lexer {
 public:
  explicit lexer(std::string_view source) : rest_(source) {}

  // Empty at the end.
  std::string_view next() {
    while (const std::size_t blank = blank_length()) {
      take(blank);
    }
    return take(rest_.empty() ? 0 : token_length());
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::size_t length_through(std::string_view end, std::size_t from) const {
    const std::size_t at = rest_.find(end, from);
    return at == std::string_view::npos ? rest_.size() : at + end.size();
  }

  std::size_t blank_length() const {
    if (text::starts_with(rest_, "/*")) {
      return length_through("*/", 2);
    }
    if (text::starts_with(rest_, "//")) {
      return length_until('\n');
    }
    if (text::starts_with(rest_, "\\\n")) {
      return 2;
    }
    return std::min(rest_.find_first_not_of(" \t\r\f\v"), rest_.size());
  }

  // Up to `end` or the end of the line, whichever is first and not escaped.
  std::size_t length_until(char end) const {
    std::size_t length = 1;
    while (length < rest_.size() && rest_[length] != end && rest_[length] != '\n') {
      length += rest_[length] == '\\' ? 2 : 1;
    }
    return length;
  }

  std::size_t token_length() const {
    const char first = rest_.front();
    if (first == '"' || first == '\'') {
      const std::size_t length = length_until(first);
      return length < rest_.size() && rest_[length] == first ? length + 1 : length;
    }
    if (text::starts_with(rest_, "R\"")) {
      const std::size_t open = std::min(rest_.find('('), rest_.size());
      return length_through(")" + std::string(rest_.substr(2, open - 2)) + "\"", open);
    }
    if (text::starts_with(rest_, "::") || text::starts_with(rest_, "->")) {
      return 2;
    }
    std::size_t length = 0;
    while (length < rest_.size() &&
           (is_name_char(rest_[length]) || (rest_[length] == '\'' && is_digit_char(first)))) {
      ++length;
    }
    return std::max<std::size_t>(length, 1);
  }

  std::string_view rest_;
};

class outliner {
 public:
  explicit outliner(std::string_view source) : tokens_(source) {}

  outline read() && {
    std::string_view before;
    for (std::string_view word = tokens_.next(); !word.empty(); word = tokens_.next()) {
      if (word == "#") {
        read_directive();
      } else if (word != "\n") {
        add(token{word}, std::exchange(before, word));
      }
    }
    return std::move(result_);
  }

 private:
  // Each branch of an #if starts from the same place, however many braces the last one opened.
  struct open_condition {
    std::string directives;
    int depth;
  };

  void add(token word, std::string_view before) {
    if (word.is_name() && before != "." && before != "->") {
      current_.names.insert(word.text);
    }
    if (word.text == "{") {
      current_.has_body = true;
      ++depth_;
    } else if (word.text == "}") {
      depth_ = std::max(depth_ - 1, 0);
      if (depth_ == 0 && ends_at_brace()) {
        end_statement();
      }
    } else if (depth_ == 0 && word.text == ";") {
      end_statement();
    } else if (!current_.has_body) {
      add_to_head(word);
    }
  }

  void add_to_head(token word) {
    if (current_.head.empty()) {
      for (const open_condition& condition : conditions_) {
        current_.conditions.push_back(condition.directives);
      }
    }
    current_.head.push_back(word);
  }

  // A class or an initialiser goes on to its semicolon.
  bool ends_at_brace() const {
    const std::vector<token>& head = current_.head;
    const auto has = [&](std::string_view text) {
      return std::any_of(head.begin(), head.end(), [&](token each) { return each.text == text; });
    };
    return function_name_at(current_) != 0 || has("operator") || has("namespace") ||
           (!has("=") && (has("(") || has("extern")));
  }

  void end_statement() {
    if (!current_.head.empty()) {
      result_.statements.push_back(std::move(current_));
    }
    current_ = {};
  }

  void read_directive() {
    std::vector<std::string_view> words;
    for (auto word = tokens_.next(); !word.empty() && word != "\n"; word = tokens_.next()) {
      words.push_back(word);
    }
    if (words.empty()) {
      return;
    }
    const std::string line(words.front().data(), words.back().data() + words.back().size());
    const std::string_view kind = words.front();
    if (kind == "include") {
      const std::size_t open = line.find_first_of("<\"");
      if (open != std::string::npos) {
        result_.includes.push_back(
            line.substr(open + 1, line.find_first_of(">\"", open + 1) - open - 1));
      }
    } else if (kind == "define") {
      result_.names_in_macros.insert(words.begin() + 1, words.end());
    } else if (text::starts_with(kind, "if")) {
      conditions_.push_back({"#" + line + "\n", depth_});
    } else if (text::starts_with(kind, "el") && !conditions_.empty()) {
      conditions_.back().directives += "#" + line + "\n";
      depth_ = conditions_.back().depth;
    } else if (kind == "endif" && !conditions_.empty()) {
      conditions_.pop_back();
    }
    if (depth_ == 0 && !current_.has_body) {
      end_statement();
    }
  }

  lexer tokens_;
  outline result_;
  statement current_;
  int depth_ = 0;
  std::vector<open_condition> conditions_;
};

}  // namespace

bool token::is_name() const { return is_name_char(text.front()) && !is_digit_char(text.front()); }

outline outline_of(std::string_view source) { return outliner(source).read(); }

std::size_t function_name_at(const statement& declaration) {
  const std::vector<token>& head = declaration.head;
  int parentheses = 0;
  int angles = 0;
  for (std::size_t at = 0; at < head.size(); ++at) {
    const std::string_view word = head[at].text;
    if (parentheses == 0 && angles == 0) {
      if (word == "=" || word == "operator") {
        return 0;
      }
      if (word == "(" && at > 0 && head[at - 1].text != "__attribute__" &&
          head[at - 1].text != "decltype") {
        const bool is_free = at > 1 && head[at - 2].text != "::" && head[at - 2].text != "~";
        return is_free && head[at - 1].is_name() ? at - 1 : 0;
      }
    }
    parentheses += static_cast<int>(word == "(") - static_cast<int>(word == ")");
    if (parentheses == 0) {
      angles += static_cast<int>(word == "<") - static_cast<int>(word == ">");
    }
  }
  return 0;
}

bool is_program(const outline& source) {
  return std::any_of(source.statements.begin(), source.statements.end(), [](const statement& each) {
    const std::size_t at = function_name_at(each);
    const std::string_view name = each.head[at].text;
    return each.has_body && at != 0 && (name == "setup" || name == "loop" || name == "main");
  });
}

}  // namespace is31sim::sketch
