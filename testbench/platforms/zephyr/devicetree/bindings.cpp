#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "testbench/platforms/zephyr/devicetree/tree.h"
#include "testbench/platforms/zephyr/devicetree/yaml_map.h"
#include "testbench/support/text/strings.h"

namespace is31sim::devicetree {
namespace {

// So that Zephyr's own driver needs no other file of Zephyr's.
constexpr auto is31fl3733_binding = R"(
compatible: issi,is31fl3733
properties:
  current-limit: {type: int, default: 255}
  sync-mode: {type: string, default: none, enum: [none, master, slave]}
)";

std::string string_at(const yaml_map& map, const std::string& key) {
  const std::optional<yaml_value> value = map.find(key);
  return value ? value->as_string() : "";
}

std::vector<yaml_value> items_at(const yaml_map& map, const std::string& key) {
  const std::optional<yaml_value> value = map.find(key);
  return value ? value->items() : std::vector<yaml_value>{};
}

class binding_library {
 public:
  explicit binding_library(const std::vector<std::string>& folders) {
    for (const std::string& folder : folders) {
      std::error_code error;
      for (const std::filesystem::path& file :
           std::filesystem::recursive_directory_iterator(folder, error)) {
        if (file.extension() == ".yaml" || file.extension() == ".yml") {
          add(file.filename(), yaml_value::read(file));
        }
      }
      if (error) {
        throw text::input_error({folder},
                                "cannot read this folder of bindings: " + error.message());
      }
    }
    const std::string built_in = "issi,is31fl3733.yaml";
    add(built_in, yaml_value::parse(built_in, is31fl3733_binding));
  }

  yaml_map of(const node& device) const {
    for (const std::string& compatible : device.strings("compatible")) {
      if (const auto found = by_compatible_.find(compatible); found != by_compatible_.end()) {
        return with_includes(yaml_map(found->second));
      }
    }
    return device.parent == nullptr ? yaml_map{}
                                    : with_includes(of(*device.parent).map_at("child-binding"));
  }

 private:
  void add(const std::string& file_name, const yaml_value& binding) {
    if (binding.is_map()) {
      by_file_.try_emplace(file_name, binding);
      by_compatible_.try_emplace(string_at(yaml_map(binding), "compatible"), binding);
    }
  }

  yaml_map with_includes(yaml_map binding) const {
    add_includes(binding, items_at(binding, "include"));
    return binding;
  }

  // The last has priority. Files that are not there, such as Zephyr's base.yaml, are skipped.
  void add_includes(yaml_map& binding, const std::vector<yaml_value>& includes) const {
    for (auto each = includes.rbegin(); each != includes.rend(); ++each) {
      const auto file =
          by_file_.find(each->is_map() ? string_at(yaml_map(*each), "name") : each->as_string());
      if (file != by_file_.end() && binding.add(file->second)) {
        add_includes(binding, items_at(yaml_map(file->second), "include"));
      }
    }
  }

  std::map<std::string, yaml_value> by_file_;
  std::map<std::string, yaml_value> by_compatible_;
};

std::string c_string(const std::string& contents) {
  std::string literal = "\"";
  for (const char byte : contents) {
    literal += byte == '"' || byte == '\\' || byte == '\n' ? "\\" : "";
    literal += byte == '\n' ? 'n' : byte;
  }
  return literal + '"';
}

// The type may be unknown, where an include that is not there gives it.
std::vector<std::string> as_values(const std::vector<yaml_value>& items, const std::string& type) {
  std::vector<std::string> values;
  for (const yaml_value& item : items) {
    const bool is_string =
        type.empty() ? !item.looks_like_a_number() : text::starts_with(type, "string");
    values.push_back(is_string ? c_string(item.as_string()) : std::to_string(item.as_integer()));
  }
  return values;
}

void apply_rule(node& device, const std::string& name, const yaml_map& rule) {
  const std::string type = string_at(rule, "type");
  const bool is_given = device.properties.count(name) != 0;
  const std::optional<yaml_value> required = rule.find("required");
  if (required && required->as_boolean() && !is_given &&
      device.strings("status") != std::vector<std::string>{"disabled"}) {
    throw text::input_error(device.where,
                            fmt::format("{} needs the property '{}'", device.name, name));
  }
  if (!is_given && type != "boolean" && !rule.find("default")) {
    return;
  }
  property& value = device.properties[name];
  value.type = type;
  value.choices = as_values(items_at(rule, "enum"), type);
  if (!is_given) {
    value.where = device.where;
    value.is_absent = type == "boolean";
    if (!value.is_absent) {
      value.values = as_values(items_at(rule, "default"), type);
    }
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
    const yaml_map rules = bindings.of(device).map_at("properties");
    for (const std::string& name : rules.keys()) {
      apply_rule(device, name, rules.map_at(name));
    }
  }
}

}  // namespace is31sim::devicetree
