// A keyboard's place in a QMK tree, and what its JSON and rules.mk files say.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/platforms/qmk/check/hjson.h"

namespace is31sim::qmk {

struct keyboard_folder {
  std::string tree;                 // absolute
  std::string name;                 // "drop/ctrl/v2"
  std::vector<std::string> levels;  // from the maker's folder down to its own

  std::vector<std::string> files_named(const std::string& file) const;  // in that order
  // Each level's file of the level's own name: v2/v2.c.
  std::vector<std::string> own_files(const std::string& extension) const;
};

// Those at or below `folder`, by name. Throws text::input_error if there is none.
std::vector<keyboard_folder> find_keyboards(const std::string& folder);

struct keyboard_settings {
  keyboard_folder folder;
  json_value json;                           // of all levels
  std::map<std::string, std::string> rules;  // the variables of rules.mk
  std::string feature;                       // "rgb_matrix" or "led_matrix"
  bool is_enabled = false;
  std::string driver;  // as QMK's files are named
  const model::part_info* part = nullptr;

  bool has_colours() const { return feature == "rgb_matrix"; }
  const json_value& matrix() const { return json[feature]; }
  std::string rule(const std::string& name) const;  // empty if it is not set
  std::vector<std::string> rule_words(const std::string& name) const;
  std::string processor() const;
};

// Throws text::input_error, also for a keyboard with no driver that can be checked.
keyboard_settings read_settings(const keyboard_folder& folder);

bool is_file(const std::string& path);

}  // namespace is31sim::qmk
