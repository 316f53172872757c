#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/rules/bookmark.h"

namespace is31sim::rules {

enum class severity { error, warning, note };
std::string_view name_of(severity level);

struct rule {
  std::string_view name;  // "page-locked"
  severity level;
  std::string_view summary;      // one line, for `is31sim rules`
  std::string_view explanation;  // for `is31sim rules RULE`: when it fires, and what is exempt
  std::string_view fix;
};
const std::vector<rule>& all_rules();
const rule* find_rule(std::string_view name);

// Stands for a scenario line or a call stack, which is looked up only if a finding needs it.
using site = std::uint64_t;
inline constexpr site no_site = 0;

struct finding {
  const rule* broken = nullptr;
  std::optional<int> chip;     // its index on the board
  std::optional<int> address;  // for no-ack, and any other with no chip
  std::optional<int> bus;      // the number of that address's bus
  picoseconds time{0};         // of the first occurrence
  site origin = no_site;
  bookmark moment;  // the transaction or step at `origin`, which `time` alone cannot tell
  std::int64_t count = 1;
  std::string what;  // what the driver did, and what the chip does about it
  std::string fix;
};

}  // namespace is31sim::rules
