#include "testbench/platforms/sketch/prototypes.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "testbench/platforms/sketch/outline.h"

namespace is31sim::sketch {
namespace {

std::string line_directive(const std::string& path, std::size_t line) {
  std::string escaped;
  for (const char c : path) {
    escaped +=
        c == '"' || c == '\\' || c == '\n' ? fmt::format("\\{:03o}", int{c}) : std::string(1, c);
  }
  return fmt::format("#line {} \"{}\"\n", line, escaped);
}

// The Arduino IDE puts every declaration above the first function, which fails where a parameter's
// type comes later. Here each goes just above its use.
class joiner {
 public:
  explicit joiner(const std::vector<tab>& tabs) {
    for (const tab& each : tabs) {
      paths_[source_.size()] = each.path;
      source_ += each.text + "\n";
    }
    for (const auto& [offset, path] : paths_) {
      insertions_[offset] = line_directive(path, 1);
    }
    outline_ = outline_of(source_);
  }

  std::string join() && {
    std::string edited = source_;
    for (const statement& each : outline_.statements) {
      if (each.has_body && function_name_at(each) != 0) {
        declare_above_uses(each, edited);
      }
    }
    for (auto insertion = insertions_.rbegin(); insertion != insertions_.rend(); ++insertion) {
      edited.insert(insertion->first, insertion->second);
    }
    return "#include <Arduino.h>\n" + edited;
  }

 private:
  std::size_t offset_of(token word) const { return word.text.data() - source_.data(); }

  std::string directive_for(std::size_t offset) const {
    const auto& [start, path] = *std::prev(paths_.upper_bound(offset));
    return line_directive(path, 1 + std::count(&source_[start], &source_[offset], '\n'));
  }

  // The tokens of its default arguments, which only one declaration may have.
  static std::vector<token> defaults_of(const statement& function) {
    std::vector<token> defaults;
    int depth = 0;
    bool in_default = false;
    for (std::size_t at = function_name_at(function); at < function.head.size(); ++at) {
      const std::string_view word = function.head[at].text;
      depth += static_cast<int>(word == "(") - static_cast<int>(word == ")");
      in_default =
          depth > 0 && (depth == 1 && (word == "=" || word == ",") ? word == "=" : in_default);
      if (in_default) {
        defaults.push_back(function.head[at]);
      }
    }
    return defaults;
  }

  // A guard keeps the first of the copies that the preprocessor lets through.
  std::string declaration_of(const statement& function) const {
    const std::size_t begin = offset_of(function.head.front());
    const std::size_t end = offset_of(function.head.back()) + function.head.back().text.size();
    std::string opening;
    std::string closing = "#endif\n";
    for (const std::string& condition : function.conditions) {
      opening += condition;
      closing += "#endif\n";
    }
    return fmt::format(
        "\n{0}#ifndef IS31SIM_DECLARED_{1}\n#define IS31SIM_DECLARED_{1}\n{2}{3};\n{4}", opening,
        begin, directive_for(begin), source_.substr(begin, end - begin), closing);
  }

  // Whether `earlier` is the class or enum of a type that the function takes or returns.
  static bool defines_type_for(const statement& earlier, const statement& function) {
    const std::vector<token>& head = earlier.head;
    const std::string_view kind = head.front().text;
    if (head.size() < 2 || function_name_at(earlier) != 0 || !earlier.has_body ||
        (kind != "struct" && kind != "class" && kind != "enum")) {
      return false;
    }
    const std::string_view type = head[head.size() > 2 && head[1].text == "class" ? 2 : 1].text;
    return std::any_of(function.head.begin(), function.head.end(),
                       [&](token word) { return word.text == type; });
  }

  void declare_above_uses(const statement& function, std::string& edited) {
    const std::string_view name = function.head[function_name_at(function)].text;
    const std::vector<token> defaults = defaults_of(function);
    std::vector<const statement*> users;
    for (const statement* each = outline_.statements.data(); each != &function; ++each) {
      const std::size_t at = function_name_at(*each);
      if (defines_type_for(*each, function)) {
        users.clear();  // up to here, the name meant something else
      } else if (at != 0 && !each->has_body && each->head[at].text == name) {
        if (!defaults.empty()) {
          return;
        }
      } else if (each->names.count(name) != 0 ||
                 (at != 0 && outline_.names_in_macros.count(name) != 0)) {
        users.push_back(each);
      }
    }
    if (users.empty()) {
      return;
    }
    users.push_back(&function);
    for (const statement* user : users) {
      const std::size_t offset = offset_of(user->head.front());
      insertions_[offset] += declaration_of(function) + directive_for(offset);
    }
    for (const token word : defaults) {
      edited.replace(offset_of(word), word.text.size(), word.text.size(), ' ');
    }
  }

  std::string source_;
  std::map<std::size_t, std::string> paths_;  // by where each tab starts
  outline outline_;
  std::map<std::size_t, std::string> insertions_;
};

}  // namespace

std::string join_tabs(const std::vector<tab>& tabs) { return joiner(tabs).join(); }

}  // namespace is31sim::sketch
