// A rule as users name it, for the whole board or for one address.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "testbench/engine/rules/finding.h"
#include "testbench/engine/simulation/board_spec.h"

namespace is31sim {

struct rule_target {
  const rules::rule* rule = nullptr;
  std::optional<int> address;  // on any bus
  std::optional<int> chip;     // only where its address would not single it out

  bool covers(const rules::finding& finding, const board_spec& board) const;
  std::string text(const board_spec& board) const;  // as parse_rule_target() reads it
};

// These throw text::input_error with no location.
const rules::rule& parse_rule(std::string_view name);
// "no-ack", "no-ack@0x28" or "sync-order@u2".
rule_target parse_rule_target(std::string_view entry, const board_spec& board);

}  // namespace is31sim
