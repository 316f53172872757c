#include "testbench/platforms/qmk/check/table_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "testbench/platforms/qmk/check/tokens.h"
#include "testbench/session/call_stack.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

using name_set = std::set<std::string_view>;

// Keeps the compiler's messages on the keyboard's own lines.
std::string at_line_of(const token& word) {
  return fmt::format("\n#line {} {}\n", word.line, word.file);
}

// The braces of `name... = {`. A later definition wins, unless it is weak.
std::optional<token_span> initialiser_of(const token_list& tokens, std::string_view name) {
  std::optional<token_span> found;
  const token* const end = tokens.data() + tokens.size();
  bool is_weak = false;
  for (const token* at = tokens.data(); at != end; ++at) {
    is_weak = at->text == "weak" || (is_weak && at->text != ";" && at->text != "}");
    if (at->text != name) {
      continue;
    }
    const token* equals = std::find_if(
        at, end, [](const token& word) { return word.text == "=" || word.text == ";"; });
    if (end - equals > 1 && equals->text == "=" && equals[1].text == "{" && !(found && is_weak) &&
        at[1].text != ".") {
      found = bracketed(equals + 1, end);
    }
  }
  return found;
}

// The enumerations that `user` takes a value from. Their names are added to `declared`.
std::string enumerations_for(const token_list& tokens, token_span user, name_set& declared) {
  name_set used;
  for (const token& word : user) {
    used.insert(word.text);
  }
  std::string source;
  for (const token* at = tokens.data(); at + 2 < user.first; ++at) {
    const token* const brace = at[1].is_name() ? at + 2 : at + 1;
    if (at->text != "enum" || brace->text != "{") {
      continue;
    }
    const token_span body = bracketed(brace, user.first);
    name_set names;
    for (const token_span item : items_of(body)) {
      names.insert(item.first->text);
    }
    const auto is_wanted = [&](auto name) { return used.count(name) > declared.count(name); };
    if (std::any_of(names.begin(), names.end(), is_wanted)) {
      source += fmt::format("{}enum {};", at_line_of(*brace), body.text());
      declared.merge(names);
    }
  }
  return source;
}

// Such as SW13_CS1, C3_17, M_1 or OUT37.
bool looks_like_led(std::string_view name) {
  return name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == std::string::npos &&
         name.size() <= 10 && name.back() <= '9';
}

// What follows a designator, if the item has one.
token_span value_of(token_span item) {
  if (item.first->text == "." || item.first->text == "[") {
    const token* equals =
        std::find_if(item.first, item.last, [](const token& word) { return word.text == "="; });
    item.first = equals == item.last ? item.first : equals + 1;
  }
  return item;
}

// The row with its file and line in front. The preprocessor has replaced every LED that the driver
// knows, so a name that is left is of one that does not exist.
std::string row_source(token_span item, const name_set& declared) {
  const token_span row = value_of(item);
  const std::vector<token_span> values = row.is_list() ? items_of(row) : std::vector<token_span>{};
  if (!row.is_list() || bracketed(row.first, row.end()).last != row.last) {
    const std::string_view file = item.first->file;
    throw text::input_error(
        {session::shortened_path(std::string(file.substr(1, file.size() - 2))), item.first->line},
        "this row of the LED table is not one pair of braces; is a comma missing?");
  }
  std::string unknown = "0";
  std::string fields;
  for (const token_span field : values) {
    const token_span value = value_of(field);
    const std::string_view word = value.text();
    if (value.first->is_name() && looks_like_led(word) && declared.count(word) == 0) {
      unknown = fmt::format("\"{}\"", word);
      fields += fmt::format("{}-1, ", field.text().substr(0, field.text().size() - word.size()));
    } else {
      fields += fmt::format("{}, ", field.text());
    }
  }
  return fmt::format("{}{} {{{}, {}, {}, {}}},", at_line_of(*item.first),
                     item.first == row.first ? "" : token_span{item.first, row.first - 1}.text(),
                     row.first->file, row.first->line, unknown, fields);
}

std::string layout_arrays(const std::array<std::string, 3>& values) {
  return fmt::format(
      "\nstatic const double is31sim_keys[] = {{{}}}, is31sim_points[] = {{{}}}, "
      "is31sim_flags[] = {{{}}};\n",
      values[0], values[1], values[2]);
}

// Flat, since the matrix's size is not known here.
std::string layout_source(token_span config) {
  constexpr std::array<std::string_view, 3> member_names{"matrix_co", "point", "flags"};
  std::array<std::vector<token_span>, 3> members;
  std::size_t member = 0;
  for (const token_span item : items_of(config)) {
    if (item.first->text == ".") {
      member = std::find(member_names.begin(), member_names.end(), item.first[1].text) -
               member_names.begin();
    }
    if (member < members.size() && value_of(item).is_list()) {
      members[member] = items_of(value_of(item));
    }
    ++member;
  }
  std::array<std::string, 3> values;
  for (std::size_t row = 0; row < members[0].size(); ++row) {
    int column = 0;
    for (const token_span led : items_of(members[0][row])) {
      values[0] += fmt::format("{}, {}, {},\n", row, column++, led.text());
    }
  }
  for (const token_span point : members[1]) {
    const std::vector<token_span> pair = items_of(point);
    values[1] += pair.size() == 2
                     ? fmt::format("{}, {},\n", value_of(pair[0]).text(), value_of(pair[1]).text())
                     : "0, 0,\n";
  }
  for (const token_span flags : members[2]) {
    values[2] += fmt::format("{},\n", flags.text());
  }
  return layout_arrays(values);
}

bool defines_function(const token_list& tokens, std::string_view name_end) {
  const token* const end = tokens.data() + tokens.size();
  for (const token* at = tokens.data(); end - at > 1; ++at) {
    if (text::ends_with(at->text, name_end) && at[1].text == "(") {
      const token* const after = bracketed(at + 1, end).end();
      if (after != end && after->text == "{") {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::string empty_layout() { return layout_arrays({}); }

table_source lift_table(const std::string& preprocessed, const std::string& table_name) {
  const token_list tokens = tokens_of(preprocessed);
  const std::optional<token_span> table = initialiser_of(tokens, table_name);
  if (!table) {
    return {};
  }
  table_source lifted{"", empty_layout()};
  name_set declared;
  lifted.table = enumerations_for(tokens, *table, declared) +
                 "\nstatic const struct is31sim_qmk_row is31sim_rows[] = {";
  for (const token_span item : items_of(*table)) {
    lifted.table += row_source(item, declared);
  }
  lifted.table += fmt::format("\n}};\n#define IS31SIM_MAPS_OWN_INDICES {:d}\n",
                              defines_function(tokens, "_matrix_led_index"));
  if (const std::optional<token_span> config = initialiser_of(tokens, "g_led_config")) {
    lifted.layout = enumerations_for(tokens, *config, declared) + layout_source(*config);
  }
  return lifted;
}

}  // namespace is31sim::qmk
