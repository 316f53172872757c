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

std::vector<std::string> bus_scopes(const std::vector<int>& bus_numbers) {
  std::vector<std::string> scopes;
  scopes.reserve(bus_numbers.size());
  for (const int number : bus_numbers) {
    scopes.push_back(bus_numbers.size() == 1 ? "bus" : "bus" + std::to_string(number));
  }
  return scopes;
}

std::vector<std::string> chip_scopes(const model::chip_list& chips,
                                     const std::vector<int>& bus_numbers) {
  const std::vector<std::string> buses = bus_scopes(bus_numbers);
  std::vector<std::string> scopes;
  const auto is_taken = [&](const std::string& scope) {
    return scope == board_scope || std::find(buses.begin(), buses.end(), scope) != buses.end() ||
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
