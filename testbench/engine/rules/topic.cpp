#include "testbench/engine/rules/topic.h"

#include <algorithm>
#include <utility>

namespace is31sim::rules {

bool verdict::has(std::string_view rule_name, int chip) const {
  return std::any_of(findings.begin(), findings.end(), [&](const finding& known) {
    return known.broken->name == rule_name && known.chip == chip;
  });
}

void verdict::add(std::string_view rule_name, const subject& about, const onset& first,
                  wording words, std::int64_t count) {
  for (finding& known : findings) {
    if (known.broken->name == rule_name && known.chip == about.chip &&
        known.address == about.address && known.bus == about.bus) {
      known.count += count;
      return;
    }
  }
  findings.push_back(make_finding(rule_name, about, first, std::move(words)));
  findings.back().count = count;
}

}  // namespace is31sim::rules
