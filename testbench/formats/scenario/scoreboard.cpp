#include "testbench/formats/scenario/scoreboard.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/scenario/failure_watch.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

// What would have been a finding had the run ended at the expectation may be put right later.
bool finding_has_lapsed(const expectation& expected, const run_result& result) {
  return expected.about == expectation::subject::finding &&
         std::none_of(result.findings.begin(), result.findings.end(), [&](const auto& found) {
           return expected.finding.covers(found.finding, result.board);
         });
}

}  // namespace

scoreboard::scoreboard(const step_store& steps)
    : steps_(steps), scores_(steps.expectations().size()) {}

void scoreboard::judge(std::size_t index, const expectation_check& check) {
  score& fared = scores_[index];
  const bool holds = check.holds();
  if (fared.failures == 0 && (!holds || fared.passes == 0)) {
    std::string seen;
    check.holds(&seen);
    fared.seen = sightings_.append(seen);
    fared.time = check.simulated.now();
    if (!holds) {
      failure_watch::tell(check.simulated, check.expected.line);
    }
    if (holds && check.expected.about == expectation::subject::finding) {
      check.simulated.allow(check.expected.finding.text(check.simulated.board()));
    }
  }
  ++fared.passes;
  fared.failures += holds ? 0 : 1;
}

std::string scoreboard::describe(const score& fared, picoseconds end) const {
  if (fared.passes == 0) {
    return fmt::format("{}: the run ended at {}",
                       fared.was_reached ? "still waiting" : "never reached",
                       text::format_duration(end));
  }
  std::string first =
      fmt::format("at {} {}", text::format_duration(fared.time), sightings_.read(fared.seen));
  if (fared.passes == 1) {
    return first;
  }
  return fared.failures == 0
             ? fmt::format("{} (held in all {} passes)", first, fared.passes)
             : fmt::format("{} (failed in {} of {} passes)", first, fared.failures, fared.passes);
}

void scoreboard::report(run_result& result) const {
  for (std::size_t i = 0; i < scores_.size(); ++i) {
    const expectation& expected = steps_.expectations()[i];
    const score& fared = scores_[i];
    const bool held = fared.passes > 0 && fared.failures == 0;
    const bool lapsed = held && finding_has_lapsed(expected, result);
    result.expectations.push_back(
        {{steps_.source(), expected.line},
         held && !lapsed,
         fmt::format("expect {}: {}", steps_.text_of(expected),
                     lapsed ? "it was not reported: the rule is judged at the end of the run, and "
                              "was not broken then"
                            : describe(fared, result.time)),
         fared.passes > 0 ? std::optional{fared.time} : std::nullopt});
  }
}

}  // namespace is31sim::scenario
