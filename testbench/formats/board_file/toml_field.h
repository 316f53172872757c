// A board file's TOML as plain values that know their lines. Only toml_field.cpp sees the library.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/line_reader.h"

namespace is31sim::scenario {

using key_list = std::vector<std::string_view>;

// Its functions throw text::input_error at its line.
struct toml_field {
  enum class shape { value, list, table };

  std::string key;  // a list's items have the list's
  int line = 0;
  const std::string* file = nullptr;
  shape kind = shape::value;
  std::string text;                  // of a value, whatever its type in TOML
  std::vector<toml_field> children;  // in the order of the file

  text::source_location where() const { return {*file, line}; }
  [[noreturn]] void fail(const std::string& cause) const;

  const std::string& value() const;
  std::vector<const toml_field*> items() const;  // anything else counts as a list of one
  const std::vector<toml_field>& entries() const;

  // Keys are matched in any letter case.
  const toml_field* find(std::string_view wanted) const;
  std::vector<const toml_field*> items_of(std::string_view wanted) const;  // none if it is absent
  std::string text_of(std::string_view wanted) const;                      // empty if it is absent
  void allow_only(const key_list& keys) const;
  void allow_only_in_section(key_list keys, const key_list& more_keys = {}) const;

  // Calls `parse` with the value, and gives this line to its errors.
  template <typename Parse>
  auto read(Parse parse) const {
    return text::located(where(), [&] { return parse(value()); });
  }
};

// The fields point to `file`.
toml_field read_toml(text::line_reader& lines, const std::string& file);

}  // namespace is31sim::scenario
