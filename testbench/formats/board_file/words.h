// The words of one line. Whatever here can fail throws text::input_error with no location.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace is31sim::scenario {

class word_reader {
 public:
  explicit word_reader(std::string_view text);

  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  std::string_view peek() const;  // empty at the end
  std::string_view next();
  std::string_view next_until(char stop);  // only a blank or `stop` ends this word

  // `what` says what is missing at the end of the line: "a time, such as 10ms".
  std::string_view need(std::string_view what);
  std::string_view need_quantity(std::string_view what);  // with its unit, if that stands apart
  // The place of the next word among `choices`. `what` names them: "pin".
  std::size_t need_one_of(const std::vector<std::string_view>& choices, std::string_view what);
  void need_end() const;

  // These move on only if they match, in any letter case.
  bool take(std::string_view words);
  bool take_prefix(std::string_view start);

  bool at_quote() const;
  std::string next_quoted();

 private:
  void skip(std::size_t bytes);

  std::string_view rest_;
};

// The place of `word` among `choices`, in any letter case.
std::size_t find_choice(std::string_view word, const std::vector<std::string_view>& choices,
                        std::string_view what);

struct setting {
  std::string_view key;
  std::string value;
};

struct setting_list {
  std::string_view head;  // what stands before the first key
  std::vector<setting> settings;
};

// "head key=value,key=value". A value runs to the next key, so "27 kΩ" and "3,3V" are whole.
setting_list split_settings(std::string_view text);

std::string_view without_comment(std::string_view line);

// A name as word_reader and split_settings read it back: in quotes unless it is one plain word.
std::string as_word(std::string_view name);

}  // namespace is31sim::scenario
