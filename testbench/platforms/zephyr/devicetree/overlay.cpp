#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <utility>

#include "testbench/platforms/zephyr/devicetree/tree.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::devicetree {
namespace {

// A whole number in decimal, so that macros can paste it; anything else is left to the compiler.
std::string cell_value(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of("( ");
  if (first == std::string::npos || std::isdigit(static_cast<unsigned char>(cell[first])) == 0) {
    return cell;
  }
  char* end = nullptr;
  const unsigned long long value = std::strtoull(cell.c_str() + first, &end, 0);
  return std::string_view(end).find_first_not_of("uUlL) ") == std::string_view::npos
             ? std::to_string(value)
             : cell;
}

class overlay_parser {
 public:
  explicit overlay_parser(const std::string& path) {
    text::line_reader reader(path);
    text::source_location where{path, 1};
    for (std::string_view line; reader.next(line);) {
      const std::size_t quote = line.find('"');
      if (text::starts_with(line, "# ") && quote != std::string_view::npos) {
        where = {std::string(line.substr(quote + 1, line.rfind('"') - quote - 1)),
                 std::atoi(std::string(line).c_str() + 2)};
        continue;
      }
      places_[text_.size()] = where;
      text_.append(line).push_back('\n');
      ++where.line;
    }
  }

  tree parse() && {
    while (skip_blanks()) {
      if (accept("/dts-v1/") || accept("/plugin/")) {
        expect(";");
      } else if (accept("/delete-node/")) {
        disable(reference());
        expect(";");
      } else {
        const std::vector<std::string> labels = read_labels();
        read_node(accept("/") ? tree_.nodes.front() : reference(), labels);
      }
    }
    return std::move(tree_);
  }

 private:
  text::source_location here() const { return std::prev(places_.upper_bound(at_))->second; }

  [[noreturn]] void refuse(const std::string& wanted) const {
    const std::string found = text_.substr(at_, text_.find('\n', at_) - at_);
    throw text::input_error(
        here(), fmt::format("expected {}, and found {}", wanted,
                            found.empty() ? "the end of the file" : text::quote(found)));
  }

  bool skip_blanks() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at_ < text_.size();
  }

  bool next_is(std::string_view word) {
    return skip_blanks() && text_.compare(at_, word.size(), word) == 0;
  }

  bool accept(std::string_view word) {
    const bool found = next_is(word);
    at_ += found ? word.size() : 0;
    return found;
  }

  void expect(std::string_view word) {
    if (!accept(word)) {
      refuse(text::quote(word));
    }
  }

  std::string read_word(std::string_view marks) {
    skip_blanks();
    const std::size_t start = at_;
    while (at_ < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 ||
                                  marks.find(text_[at_]) != std::string_view::npos)) {
      ++at_;
    }
    return text_.substr(start, at_ - start);
  }

  std::string read_name(std::string_view marks = ",._+?#@-") {
    std::string name = read_word(marks);
    if (name.empty()) {
      refuse("a name");
    }
    return name;
  }

  std::vector<std::string> read_labels() {
    std::vector<std::string> labels;
    for (std::size_t start = at_;; start = at_) {
      std::string word = read_word("_");
      if (word.empty() || !accept(":")) {
        at_ = start;
        return labels;
      }
      labels.push_back(std::move(word));
    }
  }

  node& reference() {
    if (!accept("&")) {
      refuse("'/ {' or a reference such as '&i2c0'");
    }
    return tree_.labelled(read_name("_"));
  }

  static void disable(node& deleted) { deleted.properties["status"].values = {"\"disabled\""}; }

  void read_node(node& current, const std::vector<std::string>& labels) {
    for (const std::string& label : labels) {
      tree_.labels[label] = &current;
    }
    current.where = here();
    expect("{");
    while (!accept("}")) {
      read_member(current);
    }
    expect(";");
  }

  void read_member(node& current) {
    if (accept("/delete-property/")) {
      current.properties.erase(read_name());
    } else if (accept("/delete-node/")) {
      disable(tree_.child(current, read_name()));
    } else {
      const std::vector<std::string> labels = read_labels();
      const std::string name = read_name();
      if (next_is("{")) {
        read_node(tree_.child(current, name), labels);
        return;
      }
      property& value = current.properties[name] = {{}, here(), "", {}, false};
      for (bool more = accept("="); more; more = accept(",")) {
        read_value(value.values);
      }
    }
    expect(";");
  }

  void read_value(std::vector<std::string>& values) {
    if (accept("/bits/")) {
      read_name();
    }
    if (next_is("\"")) {
      values.push_back(read_string());
    } else if (accept("<")) {
      while (!accept(">")) {
        values.push_back(read_cell());
      }
    } else if (accept("[")) {
      while (!accept("]")) {
        const std::string digits = read_name("");
        for (std::size_t digit = 0; digit < digits.size(); digit += 2) {
          values.push_back(cell_value("0x" + digits.substr(digit, 2)));
        }
      }
    } else if (next_is("&")) {
      values.push_back(read_cell());
    } else {
      refuse("a value such as <1> or \"text\"");
    }
  }

  std::string read_string() {
    std::size_t end = at_ + 1;
    for (; text_[end] != '"'; end += text_[end] == '\\' && text_[end + 1] != '\n' ? 2 : 1) {
      if (text_[end] == '\n') {
        refuse("a string that ends on its line");
      }
    }
    const std::size_t start = std::exchange(at_, end + 1);
    return text_.substr(start, at_ - start);
  }

  std::string read_cell() {
    if (accept("&")) {
      return "&" + read_name("_");
    }
    std::string cell = read_word("_");
    // An expression, or a macro of the board's that nothing here defines.
    for (int depth = 0; at_ < text_.size() && (depth > 0 || text_[at_] == '('); ++at_) {
      depth += static_cast<int>(text_[at_] == '(') - static_cast<int>(text_[at_] == ')');
      cell += text_[at_] == '\n' ? ' ' : text_[at_];
    }
    if (cell.empty()) {
      refuse("a number or '>'");
    }
    return cell_value(cell);
  }

  std::string text_;
  std::size_t at_ = 0;
  std::map<std::size_t, text::source_location> places_;
  tree tree_;
};

}  // namespace

std::vector<std::string> node::strings(const std::string& key) const {
  std::vector<std::string> found;
  if (const auto entry = properties.find(key); entry != properties.end()) {
    for (const std::string& value : entry->second.values) {
      found.push_back(value.front() == '"' ? value.substr(1, value.size() - 2) : value);
    }
  }
  return found;
}

node& tree::child(node& parent, const std::string& name) {
  for (node* each : parent.children) {
    if (each->name == name) {
      return *each;
    }
  }
  nodes.push_back({name, {}, &parent, static_cast<int>(nodes.size()), false, {}, {}});
  parent.children.push_back(&nodes.back());
  return nodes.back();
}

node& tree::labelled(const std::string& label) {
  node*& known = labels[label];
  if (known == nullptr) {
    known = &child(child(nodes.front(), "soc"), label);
    known->is_boards = true;
  }
  return *known;
}

tree read_overlay(const std::string& path) {
  tree devices = overlay_parser(path).parse();
  devices.labelled("i2c0");
  devices.labelled("gpio0");
  for (const node& each : devices.nodes) {
    for (const auto& [name, value] : each.properties) {
      for (const std::string& cell : value.values) {
        if (cell.front() == '&') {
          devices.labelled(cell.substr(1));
        }
      }
    }
  }
  return devices;
}

}  // namespace is31sim::devicetree
