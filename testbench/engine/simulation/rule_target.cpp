#include "testbench/engine/simulation/rule_target.h"

#include <fmt/core.h>

#include <cctype>
#include <vector>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

int address_named(std::string_view subject, const board_spec& board) {
  if (const std::optional<int> chip = board.find_chip(std::string{subject})) {
    return board.chips[*chip].address;
  }
  if (!subject.empty() && std::isdigit(static_cast<unsigned char>(subject.front())) != 0) {
    return text::parse_address(subject);
  }
  std::vector<std::string_view> choices{"an address such as 0x28"};
  for (const chip_spec& chip : board.chips) {
    choices.push_back(chip.name);
  }
  throw text::input_error(fmt::format("there is no chip {}; {}", text::quote(subject),
                                      text::did_you_mean(subject, choices)));
}

}  // namespace

bool rule_target::covers(const rules::finding& finding, const board_spec& board) const {
  const std::optional<int> found_at =
      finding.chip ? board.chips[*finding.chip].address : finding.address;
  return finding.broken == rule && (!address || address == found_at);
}

std::string rule_target::text() const {
  return address ? fmt::format("{}@0x{:02x}", rule->name, *address) : std::string(rule->name);
}

const rules::rule& parse_rule(std::string_view name) {
  if (const rules::rule* found = rules::find_rule(text::lower_case(name))) {
    return *found;
  }
  std::vector<std::string_view> names;
  for (const rules::rule& rule : rules::all_rules()) {
    names.push_back(rule.name);
  }
  const std::string_view meant = text::closest(name, names);
  throw text::input_error(fmt::format(
      "there is no rule {}; {}", text::quote(name),
      meant.empty() ? "'is31sim rules' lists them" : fmt::format("did you mean '{}'?", meant)));
}

rule_target parse_rule_target(std::string_view entry, const board_spec& board) {
  const std::size_t at = entry.find('@');
  rule_target target{&parse_rule(text::trim(entry.substr(0, at))), std::nullopt};
  if (at != std::string_view::npos) {
    target.address = address_named(text::trim(entry.substr(at + 1)), board);
  }
  return target;
}

}  // namespace is31sim
