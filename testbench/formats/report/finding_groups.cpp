#include "testbench/formats/report/finding_groups.h"

#include <algorithm>

#include "testbench/formats/report/wording.h"

namespace is31sim::report {
namespace {

constexpr std::size_t most_chips_of_a_rule = 3;
constexpr std::size_t most_findings_of_a_rule = 9;  // enough for every limit of bus-timing

std::vector<finding_group> grouped_findings(const run_result& result, bool serious) {
  std::vector<finding_group> groups;
  for (const finding_result& found : result.findings) {
    if (serious == (found.allowed || found.finding.broken->level == rules::severity::note)) {
      continue;
    }
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const finding_group& one) {
      return one.front()->finding.broken == found.finding.broken &&
             one.front()->allowed == found.allowed;
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(&found);
  }
  return groups;
}

}  // namespace

std::vector<finding_group> serious_findings(const run_result& result) {
  return grouped_findings(result, true);
}

std::vector<finding_group> lesser_findings(const run_result& result) {
  return grouped_findings(result, false);
}

std::size_t worth_showing(const finding_group& group) {
  const bool is_one_for_each_chip =
      group.size() > most_chips_of_a_rule && group[0]->finding.chip != group[1]->finding.chip;
  return is_one_for_each_chip ? 1 : std::min(group.size(), most_findings_of_a_rule);
}

std::string subjects_from(const run_result& result, const finding_group& group, std::size_t first) {
  std::vector<std::string> subjects;
  for (std::size_t index = first; index < group.size(); ++index) {
    std::string subject = subject_of(result, group[index]->finding);
    if (std::find(subjects.begin(), subjects.end(), subject) == subjects.end()) {
      subjects.push_back(std::move(subject));
    }
  }
  return listed(subjects, 4);
}

}  // namespace is31sim::report
