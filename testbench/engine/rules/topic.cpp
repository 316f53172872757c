#include "testbench/engine/rules/topic.h"

#include <utility>

namespace is31sim::rules {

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
