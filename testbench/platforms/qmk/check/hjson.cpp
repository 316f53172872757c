#include "testbench/platforms/qmk/check/hjson.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "testbench/platforms/qmk/check/tokens.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/utf8.h"

namespace is31sim::qmk {
namespace {

constexpr int deepest_nesting = 32;

std::string unescaped(std::string_view inside) {
  std::string plain;
  std::string utf16;  // a pair of escapes may be one character
  for (std::size_t at = 0; at < inside.size(); ++at) {
    const bool is_escape = inside[at] == '\\' && at + 1 < inside.size();
    at += is_escape ? 1 : 0;
    if (is_escape && inside[at] == 'u' && at + 4 < inside.size()) {
      unsigned code = 0;
      std::from_chars(&inside[at + 1], &inside[at + 4] + 1, code, 16);
      utf16 += {static_cast<char>(code >> 8), static_cast<char>(code)};
      utf16.erase(0, text::append_as_utf8(plain, utf16, text::encoding::utf16_big));
      at += 4;
    } else {
      plain += is_escape && (inside[at] == 'n' || inside[at] == 't') ? ' ' : inside[at];
    }
  }
  return plain;
}

class hjson_reader {
 public:
  explicit hjson_reader(const std::string& path)
      : path_(path), source_(read_text(path)), tokens_(tokens_of(source_)) {}

  json_value whole() {
    if (peek() != '{') {
      fail("{");
    }
    json_value root = value(0);
    if (next_ != tokens_.size()) {
      fail("the end of the file");
    }
    return root;
  }

 private:
  char peek() const { return next_ < tokens_.size() ? tokens_[next_].text[0] : '\0'; }

  bool takes(char wanted) {
    const bool found = peek() == wanted;
    next_ += found ? 1 : 0;
    return found;
  }

  bool is_at_word() const {
    const char letter = peek();
    return letter != '\0' && letter != ',' && letter != ':' && letter != '{' && letter != '}' &&
           letter != '[' && letter != ']';
  }

  [[noreturn]] void fail(const std::string& wanted) const {
    const bool at_end = next_ == tokens_.size();
    throw text::input_error(
        {path_, tokens_.empty() ? 1 : tokens_[at_end ? next_ - 1 : next_].line},
        "expected " + wanted + ", but found " +
            (at_end ? "the end of the file" : text::quote(tokens_[next_].text)));
  }

  std::string word(const char* wanted) {
    if (!is_at_word()) {
      fail(wanted);
    }
    const token* const first = &tokens_[next_++];
    if (const std::string_view quoted = first->text; quoted[0] == '"' || quoted[0] == '\'') {
      if (quoted.size() < 2 || quoted.back() != quoted[0]) {
        throw text::input_error({path_, first->line}, "this string has no closing quote");
      }
      return unescaped(quoted.substr(1, quoted.size() - 2));
    }
    while (is_at_word() && peek() != '"' && tokens_[next_].line == first->line) {
      ++next_;
    }
    return std::string(token_span{first, &tokens_[next_ - 1]}.text());
  }

  json_value value(int depth) {
    json_value read;
    read.is_object = peek() == '{';
    if (depth == deepest_nesting || !(takes('{') || takes('['))) {
      read.word = word("a value");
      return read;
    }
    while (!takes(read.is_object ? '}' : ']')) {
      std::string key = read.is_object ? word("a key or }") : "";
      if (read.is_object && !takes(':')) {
        fail(":");
      }
      read.items.push_back(value(depth + 1));
      read.items.back().key = std::move(key);
      takes(',');
    }
    return read;
  }

  std::string path_;
  std::string source_;
  token_list tokens_;
  std::size_t next_ = 0;
};

}  // namespace

const json_value& json_value::operator[](std::string_view name) const {
  static const json_value none;
  const auto found = std::find_if(items.rbegin(), items.rend(),
                                  [&](const json_value& item) { return item.key == name; });
  return found == items.rend() ? none : *found;
}

std::optional<double> json_value::number() const {
  double value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  return error == std::errc{} && stop == end && std::abs(value) < 1e6 ? std::optional{value}
                                                                      : std::nullopt;
}

void json_value::update(json_value newer) {
  if (!is_object || !newer.is_object) {
    *this = std::move(newer);
    return;
  }
  for (json_value& member : newer.items) {
    const auto found = std::find_if(items.begin(), items.end(),
                                    [&](const json_value& item) { return item.key == member.key; });
    (found == items.end() ? items.emplace_back() : *found).update(std::move(member));
  }
}

json_value read_hjson(const std::string& path) { return hjson_reader(path).whole(); }

}  // namespace is31sim::qmk
