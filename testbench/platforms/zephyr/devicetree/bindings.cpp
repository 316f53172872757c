#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "testbench/platforms/zephyr/devicetree/tree.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::devicetree {
namespace {

// A binding's scalars and lists by their path, such as "properties/sync-mode/enum".
using binding = std::map<std::string, std::vector<std::string>>;

std::string unquoted(std::string_view word) {
  const bool is_quoted = word.size() >= 2 && (word.front() == '"' || word.front() == '\'');
  return std::string(is_quoted ? word.substr(1, word.size() - 2) : word);
}

void add_items(std::vector<std::string>& items, std::string_view list) {
  list.remove_prefix(text::starts_with(list, "[") ? 1 : 0);
  for (const std::string_view item : text::split(list.substr(0, list.find(']')), ',')) {
    if (!item.empty()) {
      items.push_back(unquoted(item));
    }
  }
}

// The block style that bindings are written in: nested keys, scalars and lists of scalars.
binding read_binding(const std::string& path) {
  binding read;
  std::vector<std::pair<std::size_t, std::string>> keys;  // the open ones, with their indents
  std::string value;                                      // of the last key
  text::line_reader reader(path);
  for (std::string_view line; reader.next(line);) {
    const std::size_t indent = line.find_first_not_of(' ');
    line = text::trim(line.substr(0, line.find(" #")));
    if (line.empty() || line.front() == '#') {
      continue;
    }
    const std::size_t colon = line.find(':');
    if (!value.empty() && indent > keys.back().first) {
      if (value.front() == '[') {
        add_items(read[keys.back().second], line);
      }
    } else if (text::starts_with(line, "- ") && !keys.empty()) {
      line = text::trim(line.substr(text::starts_with(line, "- name:") ? 7 : 2));
      read[keys.back().second].push_back(unquoted(line));
    } else if (colon != std::string_view::npos) {
      while (!keys.empty() && keys.back().first >= indent) {
        keys.pop_back();
      }
      keys.emplace_back(
          indent, (keys.empty() ? "" : keys.back().second + "/") + unquoted(line.substr(0, colon)));
      value = text::trim(line.substr(colon + 1));
      if (text::starts_with(value, "[")) {
        add_items(read[keys.back().second], value);
      } else if (!value.empty()) {
        read[keys.back().second] = {unquoted(value)};
      }
    }
  }
  return read;
}

std::vector<std::string> list_at(const binding& rules, const std::string& path) {
  const auto found = rules.find(path);
  return found == rules.end() ? std::vector<std::string>{} : found->second;
}

std::string scalar_at(const binding& rules, const std::string& path) {
  const std::vector<std::string> list = list_at(rules, path);
  return list.empty() ? "" : list.front();
}

// The keys under `prefix`, without it.
binding part_of(const binding& rules, const std::string& prefix) {
  binding part;
  for (const auto& [path, values] : rules) {
    if (text::starts_with(path, prefix)) {
      part[path.substr(prefix.size())] = values;
    }
  }
  return part;
}

// So that Zephyr's own driver needs no other file of Zephyr's.
const binding is31fl3733_binding{{"properties/current-limit/type", {"int"}},
                                 {"properties/current-limit/default", {"255"}},
                                 {"properties/sync-mode/type", {"string"}},
                                 {"properties/sync-mode/default", {"none"}},
                                 {"properties/sync-mode/enum", {"none", "master", "slave"}}};

class binding_library {
 public:
  explicit binding_library(const std::vector<std::string>& folders) {
    for (const std::string& folder : folders) {
      std::error_code error;
      for (const std::filesystem::path& file :
           std::filesystem::recursive_directory_iterator(folder, error)) {
        if (file.extension() == ".yaml" || file.extension() == ".yml") {
          const binding& read =
              by_file_.try_emplace(file.filename(), read_binding(file)).first->second;
          by_compatible_.try_emplace(scalar_at(read, "compatible"), &read);
        }
      }
      if (error) {
        throw text::input_error({folder},
                                "cannot read this folder of bindings: " + error.message());
      }
    }
    by_compatible_.try_emplace("issi,is31fl3733", &is31fl3733_binding);
  }

  binding of(const node& device) const {
    for (const std::string& compatible : device.strings("compatible")) {
      if (const auto found = by_compatible_.find(compatible); found != by_compatible_.end()) {
        return with_includes(*found->second);
      }
    }
    return device.parent == nullptr ? binding{}
                                    : with_includes(part_of(of(*device.parent), "child-binding/"));
  }

 private:
  // Files that are not there, such as Zephyr's base.yaml, are passed over.
  binding with_includes(binding rules) const {
    std::vector<std::string> files = list_at(rules, "include");
    for (std::set<std::string> seen; !files.empty();) {
      const auto file = by_file_.find(files.back());
      files.pop_back();
      if (file != by_file_.end() && seen.insert(file->first).second) {
        rules.insert(file->second.begin(), file->second.end());
        const std::vector<std::string> more = list_at(file->second, "include");
        files.insert(files.end(), more.begin(), more.end());
      }
    }
    return rules;
  }

  std::map<std::string, binding> by_file_;
  std::map<std::string, const binding*> by_compatible_;
};

std::vector<std::string> as_values(std::vector<std::string> words, const std::string& type) {
  for (std::string& word : words) {
    word = text::starts_with(type, "string")
               ? fmt::format("\"{}\"", word)
               : std::to_string(std::strtoll(word.c_str(), nullptr, 0));
  }
  return words;
}

void apply_rule(node& device, const std::string& name, const binding& rule) {
  const std::string type = scalar_at(rule, "type");
  const bool is_given = device.properties.count(name) != 0;
  if (!is_given && scalar_at(rule, "required") == "true" &&
      device.strings("status") != std::vector<std::string>{"disabled"}) {
    throw text::input_error(device.where,
                            fmt::format("{} needs the property '{}'", device.name, name));
  }
  if (!is_given && type != "boolean" && rule.count("default") == 0) {
    return;
  }
  property& value = device.properties[name];
  value.type = type;
  value.choices = as_values(list_at(rule, "enum"), type);
  if (!is_given) {
    value.values = as_values(list_at(rule, "default"), type);
    value.is_absent = type == "boolean";
  }
  for (const std::string& given : value.values) {
    const auto& choices = value.choices;
    if (!choices.empty() && given.front() != '(' &&
        std::count(choices.begin(), choices.end(), given) == 0) {
      throw text::input_error(value.where,
                              fmt::format("{} cannot be {}; use {}", name, given,
                                          text::list_of({choices.begin(), choices.end()})));
    }
  }
}

}  // namespace

void apply_bindings(tree& devices, const std::vector<std::string>& folders) {
  const binding_library bindings(folders);
  for (node& device : devices.nodes) {
    const binding rules = part_of(bindings.of(device), "properties/");
    std::set<std::string> names;
    for (const auto& [path, values] : rules) {
      names.insert(path.substr(0, path.find('/')));
    }
    for (const std::string& name : names) {
      apply_rule(device, name, part_of(rules, name + "/"));
    }
  }
}

}  // namespace is31sim::devicetree
