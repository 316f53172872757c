#include "testbench/board/allow_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "testbench/text/errors.h"
#include "testbench/text/strings.h"
#include "testbench/text/units.h"

namespace is31sim {
namespace {

const rules::rule& rule_named(std::string_view name) {
  if (const rules::rule* found = rules::find_rule(text::lower_case(name))) {
    return *found;
  }
  std::vector<std::string_view> names;
  for (const rules::rule& rule : rules::all_rules()) {
    names.push_back(rule.name);
  }
  const std::string_view meant = text::closest(name, names);
  throw text::input_error(fmt::format(
      "there is no rule {} to allow; {}", text::quote(name),
      meant.empty() ? "`is31sim rules` lists them" : fmt::format("did you mean '{}'?", meant)));
}

}  // namespace

allow_list::allow_list(const board_spec& board) : board_(board) {
  for (const std::string& text : board.allow) {
    add(text);
  }
}

int allow_list::address_of(std::string_view subject) const {
  if (const std::optional<int> chip = board_.find_chip(std::string{subject})) {
    return board_.chips[*chip].address;
  }
  if (!subject.empty() && std::isdigit(static_cast<unsigned char>(subject.front())) != 0) {
    return text::parse_address(subject);
  }
  std::vector<std::string_view> choices{"an address such as 0x28"};
  for (const chip_spec& chip : board_.chips) {
    choices.push_back(chip.name);
  }
  throw text::input_error(fmt::format("there is no chip {} to allow a rule for; {}",
                                      text::quote(subject), text::did_you_mean(subject, choices)));
}

void allow_list::add(const std::string& text) {
  const std::string_view whole = text;
  const std::size_t at = whole.find('@');
  entry added{&rule_named(text::trim(whole.substr(0, at))), std::nullopt};
  if (at != std::string_view::npos) {
    added.address = address_of(text::trim(whole.substr(at + 1)));
  }
  const bool listed = std::any_of(entries_.begin(), entries_.end(), [&](const entry& other) {
    return other.allowed == added.allowed && other.address == added.address;
  });
  if (!listed) {
    entries_.push_back(added);
  }
}

bool allow_list::allows(const rules::finding& finding) const {
  const std::optional<int> address =
      finding.chip ? board_.chips[*finding.chip].address : finding.address;
  return std::any_of(entries_.begin(), entries_.end(), [&](const entry& listed) {
    return listed.allowed == finding.broken && (!listed.address || listed.address == address);
  });
}

}  // namespace is31sim
