// YAML as Zephyr's bindings use it. Whatever here can fail throws text::input_error.
#pragma once

#include <yaml-cpp/yaml.h>

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "testbench/support/text/errors.h"

namespace is31sim::devicetree {

class yaml_value {
 public:
  static yaml_value parse(const std::string& file, const std::string& contents);
  static yaml_value read(const std::string& path);

  bool is_map() const { return node_.IsMap(); }
  std::vector<yaml_value> items() const;  // of a list; any other value is its own one item

  std::string as_string() const;
  bool as_boolean() const;
  std::int64_t as_integer() const;
  bool looks_like_a_number() const;

 private:
  friend class yaml_map;
  yaml_value(std::string file, const YAML::Node& node) : file_(std::move(file)), node_(node) {}
  text::source_location where() const { return {file_, node_.Mark().line + 1}; }

  std::string file_;
  const YAML::Node node_;  // const, since assigning to a node would change its document
};

// Several maps read as one. Where they disagree, the one that was added first wins.
class yaml_map {
 public:
  yaml_map() = default;
  explicit yaml_map(const yaml_value& map) { add(map); }

  // With the maps that its merge key (<<) names. False if it had been added before.
  bool add(const yaml_value& map);

  std::set<std::string> keys() const;
  std::optional<yaml_value> find(const std::string& key) const;
  yaml_map map_at(const std::string& key) const;  // from all of the maps

 private:
  std::vector<yaml_value> values_at(const std::string& key) const;

  std::vector<yaml_value> maps_;
};

}  // namespace is31sim::devicetree
