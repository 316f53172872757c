#include "testbench/platforms/zephyr/devicetree/yaml_map.h"

#include <algorithm>

#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::devicetree {
namespace {

constexpr auto merge_key = "<<";

}  // namespace

yaml_value yaml_value::parse(const std::string& file, const std::string& contents) {
  try {
    return {file, YAML::Load(contents)};
  } catch (const YAML::Exception& error) {
    throw text::input_error({file, error.mark.line + 1},
                            "this is not valid YAML: " + text::printable(error.msg));
  }
}

yaml_value yaml_value::read(const std::string& path) {
  std::string contents;
  text::line_reader lines(path);
  for (std::string_view line; lines.next(line);) {
    contents.append(line).push_back('\n');
  }
  return parse(path, contents);
}

std::vector<yaml_value> yaml_value::items() const {
  if (!node_.IsSequence()) {
    return {*this};
  }
  std::vector<yaml_value> found;
  for (const auto& item : node_) {
    found.push_back({file_, item});
  }
  return found;
}

std::string yaml_value::as_string() const {
  if (!node_.IsScalar()) {
    throw text::input_error(where(), "expected one word or number here");
  }
  return node_.Scalar();
}

bool yaml_value::as_boolean() const {
  bool value = false;
  if (!YAML::convert<bool>::decode(node_, value)) {
    throw text::input_error(where(), "expected true or false here");
  }
  return value;
}

// Zephyr reads YAML 1.1, whose 0b111 and 1_000 yaml-cpp does not take for numbers.
std::int64_t yaml_value::as_integer() const {
  std::string digits = as_string();
  digits.erase(std::remove(digits.begin(), digits.end(), '_'), digits.end());
  return text::located(
      where(), [&] { return text::parse_integer(digits, INT64_MIN, INT64_MAX, "a number"); });
}

bool yaml_value::looks_like_a_number() const {
  const bool is_quoted = node_.Tag() == "!";
  return !is_quoted && as_string().find_first_of("+-0123456789") == 0;
}

bool yaml_map::add(const yaml_value& map) {
  if (!map.is_map()) {
    throw text::input_error(map.where(), "expected 'key: value' pairs here");
  }
  if (std::any_of(maps_.begin(), maps_.end(),
                  [&](const yaml_value& known) { return known.node_.is(map.node_); })) {
    return false;
  }
  maps_.push_back(map);
  if (const YAML::Node merged = map.node_[merge_key]) {
    for (const yaml_value& each : yaml_value(map.file_, merged).items()) {
      add(each);
    }
  }
  return true;
}

std::set<std::string> yaml_map::keys() const {
  std::set<std::string> found;
  for (const yaml_value& map : maps_) {
    for (const auto& entry : map.node_) {
      found.insert(yaml_value(map.file_, entry.first).as_string());
    }
  }
  found.erase(merge_key);
  return found;
}

std::optional<yaml_value> yaml_map::find(const std::string& key) const {
  const std::vector<yaml_value> values = values_at(key);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

yaml_map yaml_map::map_at(const std::string& key) const {
  yaml_map merged;
  for (const yaml_value& value : values_at(key)) {
    merged.add(value);
  }
  return merged;
}

std::vector<yaml_value> yaml_map::values_at(const std::string& key) const {
  std::vector<yaml_value> values;
  for (const yaml_value& map : maps_) {
    if (const YAML::Node value = map.node_[key]; value && !value.IsNull()) {
      values.push_back({map.file_, value});
    }
  }
  return values;
}

}  // namespace is31sim::devicetree
