// QMK reads its JSON as Hjson, so keyboards have comments there, and commas to spare or missing.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::qmk {

struct json_value {
  std::string key;   // of an object's member
  std::string word;  // a string, or the text of a number or a truth value
  std::vector<json_value> items;
  bool is_object = false;

  // An empty value if there is no such member.
  const json_value& operator[](std::string_view name) const;
  std::optional<double> number() const;

  // Objects are merged member by member, and anything else is replaced.
  void update(json_value newer);
};

// Throws text::input_error.
json_value read_hjson(const std::string& path);

}  // namespace is31sim::qmk
