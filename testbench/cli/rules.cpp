#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "testbench/cli/commands.h"
#include "testbench/engine/rules/finding.h"
#include "testbench/engine/simulation/rule_target.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/session/session.h"

namespace is31sim::cli {
namespace {

constexpr std::size_t page_width = 80;

std::string rule_list() {
  std::size_t longest = 0;
  for (const rules::rule& each : rules::all_rules()) {
    longest = std::max(longest, std::string_view(each.name).size());
  }
  std::string list;
  for (const rules::rule& each : rules::all_rules()) {
    list +=
        report::wrapped(fmt::format("{:{}} {:8}", each.name, longest, rules::name_of(each.level)),
                        each.summary, page_width);
  }
  return list + "\n'is31sim rules RULE' explains one.\n";
}

std::string rule_explanation(const std::string& name) {
  const rules::rule& found = parse_rule(name);
  const auto paragraph = [](std::string_view text) {
    return report::wrapped("", text, page_width);
  };
  return paragraph(
             fmt::format("{} ({}): {}", found.name, rules::name_of(found.level), found.summary)) +
         '\n' + paragraph(found.explanation) + '\n' + paragraph(fmt::format("Fix: {}", found.fix));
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
