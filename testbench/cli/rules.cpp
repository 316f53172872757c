#include <fmt/core.h>

#include <string>

#include "testbench/cli/commands.h"
#include "testbench/engine/rules/finding.h"
#include "testbench/engine/simulation/rule_target.h"
#include "testbench/session/session.h"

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
  const rules::rule& found = parse_rule(name);
  return session::wrap(
      fmt::format("{} ({}): {}\n\n{}\n\nMend: {}\n", found.name, rules::name_of(found.level),
                  found.summary, found.explanation, found.fix),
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
