#include "testbench/formats/board_file/toml_field.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

#include "testbench/formats/board_file/limits.h"
#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

// The place of the last byte of the string that opens at `at`.
std::size_t end_of_string(std::string_view toml, std::size_t at) {
  const char mark = toml[at];
  const std::string triple(3, mark);
  const std::size_t width = toml.substr(at, 3) == triple ? 3 : 1;
  for (at += width; at < toml.size(); ++at) {
    if (mark == '"' && toml[at] == '\\') {
      ++at;
    } else if (width == 1 && (toml[at] == mark || toml[at] == '\n')) {
      return at;
    } else if (toml.substr(at, 3) == triple) {
      return std::min(toml.find_first_not_of(mark, at), toml.size()) - 1;
    }
  }
  return toml.size();
}

// Calls `visit` with the place of each byte that is in no string or comment.
template <typename Visit>
void for_each_bare_byte(std::string_view toml, Visit visit) {
  for (std::size_t at = 0; at < toml.size(); ++at) {
    if (toml[at] == '"' || toml[at] == '\'') {
      at = end_of_string(toml, at);
    } else if (toml[at] == '#') {
      at = toml.find('\n', at) - 1;
    } else {
      visit(at);
    }
  }
}

// TOML forbids the no-break spaces that come with pasted text.
void make_blanks_plain(std::string& toml) {
  for_each_bare_byte(toml, [&](std::size_t at) {
    if (const std::size_t length = text::blank_length(std::string_view(toml).substr(at));
        length > 1) {
      std::fill_n(&toml[at], length, ' ');
    }
  });
}

// The library recurses once for each part of a dotted key, and has no limit of its own on those.
void check_depth(std::string_view toml, const std::string& file) {
  int brackets = 0;
  int dots = 0;
  for_each_bare_byte(toml, [&](std::size_t at) {
    const char byte = toml[at];
    brackets += byte == '[' || byte == '{' ? 1 : byte == ']' || byte == '}' ? -1 : 0;
    dots = byte == ',' || byte == '=' || byte == '\n' ? 0 : dots + (byte == '.' ? 1 : 0);
    if (std::max(brackets, dots) > limits::board_file_depth) {
      const auto line = static_cast<int>(std::count(toml.begin(), toml.begin() + at, '\n')) + 1;
      throw text::input_error(
          {file, line},
          fmt::format("this is nested deeper than the limit of {}", limits::board_file_depth));
    }
  });
}

std::string read_whole(text::line_reader& lines) {
  std::string toml;
  for (std::string_view line; lines.next(line);) {
    toml += line;
    toml += '\n';
    if (toml.size() > limits::board_file_bytes) {
      throw text::input_error(lines.where(),
                              fmt::format("the board file is longer than the limit of {} MiB",
                                          limits::board_file_bytes >> 20));
    }
  }
  return toml;
}

std::string_view advice_on_toml(std::string_view line) {
  if (line.find("“") != std::string_view::npos || line.find("‘") != std::string_view::npos) {
    return "use straight quotes, as in \"20k\"";
  }
  if (line.find('=') == std::string_view::npos) {
    return "a line is key = value, [bus], [colours], [[chip]], [[device]], [[pixel]] or a # "
           "comment";
  }
  return "give each key once, and put all but plain numbers in quotes, as in rext = \"20k\"";
}

toml::table parse_toml(const std::string& toml, const std::string& file) {
  try {
    return toml::parse(toml);
  } catch (const toml::parse_error& error) {
    const std::vector<std::string_view> lines = text::split(toml, '\n');
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw text::input_error(
        {file, static_cast<int>(line)},
        fmt::format("this is not TOML ({}): {}", text::printable(error.description()),
                    advice_on_toml(lines[line - 1])));
  }
}

toml_field convert(const toml::node& node, std::string_view key, const std::string& file) {
  toml_field field;
  // Every item of a list has a copy, so an absurd key is not kept whole.
  constexpr std::size_t longest_key = 200;
  field.key = key.substr(0, longest_key);
  field.line = static_cast<int>(node.source().begin.line);
  field.file = &file;
  if (const toml::table* table = node.as_table()) {
    field.kind = toml_field::shape::table;
    std::set<std::string> keys;
    for (const auto& [name, child] : *table) {
      field.children.push_back(convert(child, name.str(), file));
      if (!keys.insert(text::lower_case(name.str())).second) {
        field.children.back().fail(text::quote(name.str()) + " is given twice: keep one");
      }
    }
    std::stable_sort(field.children.begin(), field.children.end(),
                     [](const auto& one, const auto& other) { return one.line < other.line; });
  } else if (const toml::array* list = node.as_array()) {
    field.kind = toml_field::shape::list;
    for (const toml::node& child : *list) {
      field.children.push_back(convert(child, key, file));
    }
  } else if (const auto* words = node.as_string()) {
    field.text = words->get();
  } else if (const auto* integer = node.as_integer()) {
    const bool is_hex = integer->flags() == toml::value_flags::format_as_hexadecimal;
    field.text = is_hex ? fmt::format("{:#04x}", integer->get()) : std::to_string(integer->get());
  } else if (const auto* real = node.as_floating_point()) {
    field.text = fmt::format("{}", real->get());
  } else if (const auto* truth = node.as_boolean()) {
    field.text = truth->get() ? "true" : "false";
  } else {
    field.fail(text::quote(key) + " is a date or a time of day: put it in quotes if it is text");
  }
  return field;
}

}  // namespace

void toml_field::fail(const std::string& cause) const { throw text::input_error(where(), cause); }

const std::string& toml_field::value() const {
  if (kind != shape::value) {
    fail(fmt::format("{} has a {} where one value belongs", text::quote(key),
                     kind == shape::list ? "list" : "table"));
  }
  return text;
}

std::vector<const toml_field*> toml_field::items() const {
  if (kind != shape::list) {
    return {this};
  }
  std::vector<const toml_field*> all;
  all.reserve(children.size());
  for (const toml_field& child : children) {
    all.push_back(&child);
  }
  return all;
}

const std::vector<toml_field>& toml_field::entries() const {
  if (kind != shape::table) {
    fail(fmt::format("{} needs a table, as in {{ key = value }}", text::quote(key)));
  }
  return children;
}

const toml_field* toml_field::find(std::string_view wanted) const {
  for (const toml_field& entry : entries()) {
    if (text::equal_ignoring_case(entry.key, wanted)) {
      return &entry;
    }
  }
  return nullptr;
}

std::vector<const toml_field*> toml_field::items_of(std::string_view wanted) const {
  const toml_field* list = find(wanted);
  return list != nullptr ? list->items() : std::vector<const toml_field*>{};
}

std::string toml_field::text_of(std::string_view wanted) const {
  const toml_field* field = find(wanted);
  return field != nullptr ? std::string(text::trim(field->value())) : std::string();
}

// TOML puts a key in the table above it, which catches people who add one at the end of the file.
void toml_field::allow_only_in_section(key_list keys, const key_list& more_keys) const {
  for (const std::string_view name : {"version", "budget", "allow"}) {
    if (const toml_field* stray = find(name)) {
      stray->fail(
          fmt::format("'{}' belongs to the whole board: move it above the first [table]", name));
    }
  }
  keys.insert(keys.end(), more_keys.begin(), more_keys.end());
  allow_only(keys);
}

void toml_field::allow_only(const key_list& keys) const {
  for (const toml_field& entry : entries()) {
    text::located(entry.where(), [&] { return find_choice(entry.key, keys, "key"); });
  }
}

toml_field read_toml(text::line_reader& lines, const std::string& file) {
  std::string toml = read_whole(lines);
  make_blanks_plain(toml);
  check_depth(toml, file);
  return convert(parse_toml(toml, file), "", file);
}

}  // namespace is31sim::scenario
