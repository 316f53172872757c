#include "testbench/platforms/qmk/check/keyboard_folder.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "testbench/platforms/qmk/check/tokens.h"
#include "testbench/platforms/sketch/project.h"
#include "testbench/session/call_stack.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

namespace fs = std::filesystem;

bool is_tree(const fs::path& folder) {
  std::error_code ignored;
  return fs::is_directory(folder / "keyboards", ignored) &&
         fs::is_directory(folder / "quantum", ignored);
}

// Before keyboard.json, a rules.mk marked a keyboard. Returns whether it met a keyboard.json.
bool gather_keyboards(const fs::path& folder, const keyboard_folder& here,
                      std::vector<keyboard_folder>& found) {
  bool has_json = false;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (!entry.is_symlink(ignored) && entry.is_directory(ignored) && name != "keymaps") {
      keyboard_folder below = here;
      below.name += (here.name.empty() ? "" : "/") + name;
      below.levels.push_back(entry.path());
      has_json = gather_keyboards(entry.path(), below, found) || has_json;
    }
  }
  const bool is_marked = is_file(folder / "keyboard.json");
  if (is_marked ||
      (!has_json && is_file(folder / "rules.mk") && !here.files_named("info.json").empty() &&
       here.files_named("keyboard.json").empty() &&
       sketch::contents_of(folder / "rules.mk").find("DEFAULT_FOLDER") == std::string::npos)) {
    found.push_back(here);
  }
  return has_json || is_marked;
}

// Conditions are not followed, so inside one only sources count.
void read_rules(const std::string& path, std::map<std::string, std::string>& rules) {
  std::string source = read_text(path);
  for (std::size_t at = 0; (at = source.find("\\\n", at)) != std::string::npos;) {
    source.replace(at, 2, " ");
  }
  int conditions = 0;
  for (std::string_view line : text::split(source, '\n')) {
    line = line.substr(0, line.find('#'));
    conditions += text::starts_with(line, "if") ? 1 : text::starts_with(line, "endif") ? -1 : 0;
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos || equals == 0) {
      continue;
    }
    const std::string name(line.substr(0, line.find_first_of(" \t+?:=")));
    const std::string value(text::trim(line.substr(equals + 1)));
    if (conditions > 0 && !text::ends_with(name, "SRC")) {
      continue;
    }
    if (line[equals - 1] == '+') {
      rules[name] += " " + value;
    } else if (line[equals - 1] != '?' || rules.count(name) == 0) {
      rules[name] = value;
    }
  }
}

// One that is on and has a model is best; but a keymap can turn on one that is off.
void choose_matrix(keyboard_settings& settings) {
  int best = 0;
  for (const std::string feature : {"rgb_matrix", "led_matrix"}) {
    const std::string macro = text::upper_case(feature);
    const std::string by_rule = settings.rule(macro + "_DRIVER");
    const std::string driver =
        text::lower_case(by_rule.empty() ? settings.json[feature]["driver"].word : by_rule);
    const std::string switched = settings.rule(macro + "_ENABLE");
    const bool is_enabled =
        switched.empty() ? settings.json["features"][feature].word == "true" : switched == "yes";
    const model::part_info* part = model::find_part(driver);
    const int rank = driver.empty() ? 0 : 1 + (is_enabled ? 1 : 0) + (part != nullptr ? 2 : 0);
    if (rank > best) {
      best = rank;
      settings.feature = feature;
      settings.is_enabled = is_enabled;
      settings.driver = part != nullptr ? text::lower_case(part->name) : driver;
      settings.part = part;
    }
  }
}

std::string why_unchecked(const keyboard_settings& settings) {
  const std::string sources = settings.rule("SRC") + settings.rule("QUANTUM_LIB_SRC");
  if (settings.driver == "custom" ||
      (settings.driver.empty() && sources.find("is31") != std::string::npos)) {
    return "it has its own lighting code";
  }
  return settings.driver.empty()
             ? "it names no RGB Matrix or LED Matrix driver"
             : fmt::format("there is no model for its driver, {}", text::quote(settings.driver));
}

}  // namespace

bool is_file(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::vector<std::string> keyboard_folder::files_named(const std::string& file) const {
  std::vector<std::string> paths;
  for (const std::string& level : levels) {
    if (const std::string path = fs::path(level) / file; is_file(path)) {
      paths.push_back(path);
    }
  }
  return paths;
}

std::vector<std::string> keyboard_folder::own_files(const std::string& extension) const {
  std::vector<std::string> paths;
  for (const fs::path level : levels) {
    if (const std::string path = level / (level.filename() += extension); is_file(path)) {
      paths.push_back(path);
    }
  }
  return paths;
}

std::vector<keyboard_folder> find_keyboards(const std::string& folder) {
  std::error_code error;
  fs::path start = fs::canonical(folder, error);
  if (error || !fs::is_directory(start, error)) {
    throw text::input_error(
        {folder}, fmt::format("{}; give a keyboard's folder, such as qmk_firmware/keyboards/"
                              "drop/ctrl/v2",
                              error ? error.message() : "this is no folder"));
  }
  start = is_tree(start) ? start / "keyboards" : start;
  keyboard_folder here;
  fs::path top = start;
  for (; top.filename() != "keyboards" || !is_tree(top.parent_path()); top = top.parent_path()) {
    if (top == top.root_path()) {
      throw text::input_error({folder},
                              "this is not under keyboards/ in a QMK tree, which has quantum/ and "
                              "the drivers beside that");
    }
    here.levels.insert(here.levels.begin(), top);
  }
  here.tree = top.parent_path();
  here.name = top == start ? "" : start.lexically_relative(top);

  std::vector<keyboard_folder> found;
  gather_keyboards(start, here, found);
  if (found.empty()) {
    throw text::input_error({folder},
                            "there is no keyboard here or below; give the folder that has its "
                            "keyboard.json, or in an older tree its rules.mk");
  }
  std::sort(found.begin(), found.end(),
            [](const auto& one, const auto& other) { return one.name < other.name; });
  return found;
}

std::string keyboard_settings::rule(const std::string& name) const {
  const auto found = rules.find(name);
  return found == rules.end() ? "" : found->second;
}

std::vector<std::string> keyboard_settings::rule_words(const std::string& name) const {
  std::string value = rule(name);
  std::replace(value.begin(), value.end(), '\t', ' ');
  std::vector<std::string> words;
  for (const std::string_view word : text::split(value, ' ')) {
    if (!word.empty()) {
      words.emplace_back(word);
    }
  }
  return words;
}

std::string keyboard_settings::processor() const {
  for (const std::string& name : {rule("MCU"), json["processor"].word}) {
    if (!name.empty()) {
      return name;
    }
  }
  return json["development_board"].word;
}

keyboard_settings read_settings(const keyboard_folder& folder) {
  keyboard_settings settings;
  settings.folder = folder;
  for (const char* file : {"info.json", "keyboard.json"}) {
    for (const std::string& path : folder.files_named(file)) {
      settings.json.update(read_hjson(session::shortened_path(path)));
    }
  }
  for (const std::string& path : folder.files_named("rules.mk")) {
    read_rules(session::shortened_path(path), settings.rules);
  }
  choose_matrix(settings);
  if (settings.part == nullptr) {
    throw text::input_error(why_unchecked(settings));
  }
  return settings;
}

}  // namespace is31sim::qmk
