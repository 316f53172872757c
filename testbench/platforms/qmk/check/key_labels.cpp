#include "testbench/platforms/qmk/check/key_labels.h"

#include <algorithm>
#include <utility>

#include "testbench/platforms/qmk/check/tokens.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

std::string label_of(std::string_view keycode) {
  static constexpr std::pair<std::string_view, std::string_view> usual[] = {
      {"GRV", "`"},      {"MINS", "-"},     {"EQL", "="},      {"LBRC", "["},     {"RBRC", "]"},
      {"BSLS", "\\"},    {"SCLN", ";"},     {"QUOT", "'"},     {"COMM", ","},     {"DOT", "."},
      {"SLSH", "/"},     {"NUHS", "#"},     {"NUBS", "\\"},    {"INT3", "|"},     {"VOLU", "Vol+"},
      {"VOLD", "Vol-"},  {"PSCR", "PrtSc"}, {"LWIN", "Win"},   {"RWIN", "Win"},   {"SPC", "Space"},
      {"ENT", "Enter"},  {"BSPC", "Bksp"},  {"LSFT", "Shift"}, {"RSFT", "Shift"}, {"LCTL", "Ctrl"},
      {"RCTL", "Ctrl"},  {"LALT", "Alt"},   {"RALT", "Alt"},   {"LGUI", "GUI"},   {"RGUI", "GUI"},
      {"RGHT", "Right"}, {"PGUP", "PgUp"},  {"PGDN", "PgDn"},  {"NO", ""},        {"TRNS", ""}};
  if (text::starts_with(keycode, "MO(")) {
    return "Fn";
  }
  const std::size_t basic = keycode.rfind("KC_");  // also the tap of LT(1, KC_A)
  if (basic == std::string_view::npos) {
    const std::string_view name = keycode.substr(0, keycode.find('('));
    return name == "_______" || name == "XXXXXXX" ? "" : std::string(name);
  }
  std::string_view name = keycode.substr(basic + 3);
  name = name.substr(0, name.find_first_of(" ,)"));
  for (const auto& [code, label] : usual) {
    if (code == name) {
      return std::string(label);
    }
  }
  return name.empty() ? "" : name[0] + text::lower_case(name.substr(1));
}

// A first layer for macOS has media keys where another, much like it, has the printed F1 to F12.
void take_layer(key_labels& found, std::vector<std::string> layer) {
  const auto has_f1 = [](const std::vector<std::string>& labels) {
    return std::find(labels.begin(), labels.end(), "F1") != labels.end();
  };
  std::size_t alike = 0;
  for (std::size_t key = 0; layer.size() == found.labels.size() && key < layer.size(); ++key) {
    alike += !layer[key].empty() && layer[key] == found.labels[key] ? 1 : 0;
  }
  if (found.labels.empty() ||
      (2 * alike > layer.size() && has_f1(layer) && !has_f1(found.labels))) {
    found.labels = std::move(layer);
  }
}

key_labels labels_in_c(const std::string& path) {
  const std::string source = read_text(path);
  const token_list tokens = tokens_of(source);
  const token* const end = tokens.data() + tokens.size();
  key_labels found{"", {}, path};
  for (const token* call = tokens.data(); end - call > 1; ++call) {
    if (!text::starts_with(call->text, "LAYOUT") || call[1].text != "(" ||
        !(found.layout.empty() || found.layout == call->text)) {
      continue;
    }
    found.layout = call->text;
    std::vector<std::string> layer;
    for (const token_span keycode : items_of(bracketed(call + 1, end))) {
      layer.push_back(label_of(keycode.text()));
    }
    take_layer(found, std::move(layer));
  }
  return found;
}

key_labels labels_in_json(const std::string& path) {
  const json_value keymap = read_hjson(path);
  key_labels found{keymap["layout"].word, {}, path};
  for (const json_value& keycodes : keymap["layers"].items) {
    std::vector<std::string> layer;
    layer.reserve(keycodes.items.size());
    for (const json_value& keycode : keycodes.items) {
      layer.push_back(label_of(keycode.word));
    }
    take_layer(found, std::move(layer));
  }
  return found;
}

}  // namespace

key_labels default_labels(const keyboard_folder& folder) try {
  if (const auto paths = folder.files_named("keymaps/default/keymap.c"); !paths.empty()) {
    return labels_in_c(paths.back());
  }
  const auto paths = folder.files_named("keymaps/default/keymap.json");
  return paths.empty() ? key_labels{} : labels_in_json(paths.back());
} catch (const text::input_error&) {
  return {};  // the keys then go by their places in the matrix
}

}  // namespace is31sim::qmk
