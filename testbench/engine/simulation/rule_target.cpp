#include "testbench/engine/simulation/rule_target.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <vector>

#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

// A name may hold a `#`, which outside quotes would start a comment.
std::string in_quotes(const std::string& name) {
  std::string quoted = "\"";
  for (const char byte : name) {
    quoted.append(byte == '"' ? 2 : 1, byte);
  }
  return quoted + '"';
}

void aim(rule_target& target, std::string_view subject, const board_spec& board) {
  const auto& chips = board.chips;
  const auto named = std::find_if(chips.begin(), chips.end(), [&](const chip_spec& chip) {
    return text::equal_ignoring_case(subject, chip.name) || subject == in_quotes(chip.name);
  });
  if (named != chips.end()) {
    target.address = named->address;
    const auto shares_it = [&](const chip_spec& chip) { return chip.address == named->address; };
    if (std::count_if(chips.begin(), chips.end(), shares_it) > 1) {
      target.chip = named - chips.begin();
    }
    return;
  }
  if (const std::optional<int> device = board.find_device(std::string(subject))) {
    target.address = board.devices[*device].address;
    return;
  }
  if (!subject.empty() && std::isdigit(static_cast<unsigned char>(subject.front())) != 0) {
    target.address = text::parse_address(subject);
    return;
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
  const bool is_another_chips =
      chip && (finding.chip ? finding.chip != chip : finding.bus != board.chips[*chip].place.bus);
  return finding.broken == rule && (!address || address == found_at) && !is_another_chips;
}

std::string rule_target::text(const board_spec& board) const {
  if (chip) {
    return fmt::format("{}@{}", rule->name, in_quotes(board.chips[*chip].name));
  }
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
  rule_target target{&parse_rule(text::trim(entry.substr(0, at))), std::nullopt, std::nullopt};
  if (at != std::string_view::npos) {
    aim(target, text::trim(entry.substr(at + 1)), board);
  }
  return target;
}

}  // namespace is31sim
