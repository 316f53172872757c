#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "testbench/cli/commands.h"
#include "testbench/rules/finding.h"
#include "testbench/session/session.h"
#include "testbench/text/strings.h"

namespace is31sim::cli {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t summary_column = 29;

std::string rule_list() {
  std::string list;
  for (const rules::rule& each : rules::all_rules()) {
    list += fmt::format(
        "{:20}{:9}{}\n", each.name, rules::name_of(each.level),
        session::wrap(each.summary, page_width - summary_column, std::string(summary_column, ' ')));
  }
  return list + "\n'is31sim rules RULE' explains one.\n";
}

std::string rule_explanation(const std::string& name) {
  const rules::rule* found = rules::find_rule(text::lower_case(name));
  if (found == nullptr) {
    std::vector<std::string_view> names;
    for (const rules::rule& each : rules::all_rules()) {
      names.push_back(each.name);
    }
    const std::string_view meant = text::closest(name, names);
    throw text::input_error(fmt::format(
        "there is no rule {}; {}", text::quote(name),
        meant.empty() ? "'is31sim rules' lists them" : fmt::format("did you mean '{}'?", meant)));
  }
  return session::wrap(
      fmt::format("{} ({}): {}\n\n{}\n\nMend: {}\n", found->name, rules::name_of(found->level),
                  found->summary, found->explanation, found->mend),
      page_width);
}

}  // namespace

int rules_command(session::command_line& line) {
  std::string name;
  line.argument("RULE", session::command_line::need::optional, name, "Such as page-locked");
  line.parse();
  session::print(name.empty() ? rule_list() : rule_explanation(name));
  return session::exit_status::passed;
}

}  // namespace is31sim::cli
