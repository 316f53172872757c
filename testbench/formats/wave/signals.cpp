#include "testbench/formats/wave/signals.h"

#include <algorithm>

namespace is31sim::wave {

std::string safe_word(std::string_view name) {
  const auto is_unsafe = [](char c) {
    return !((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
             c == '-');
  };
  std::string word{name.empty() ? "_" : name};
  std::replace_if(word.begin(), word.end(), is_unsafe, '_');
  return word;
}

std::vector<std::string> chip_scopes(const model::chip_list& chips) {
  std::vector<std::string> scopes;
  const auto is_taken = [&](const std::string& scope) {
    return scope == bus_scope || scope == board_scope ||
           std::find(scopes.begin(), scopes.end(), scope) != scopes.end();
  };
  for (const model::chip_core* chip : chips) {
    const std::string word = safe_word(chip->setup().name);
    std::string scope = word;
    for (int number = 2; is_taken(scope); ++number) {
      scope = word + "_" + std::to_string(number);
    }
    scopes.push_back(scope);
  }
  return scopes;
}

}  // namespace is31sim::wave
