#include "testbench/scenario/scoreboard.h"

#include <fmt/core.h>

#include "testbench/text/units.h"

namespace is31sim::scenario {

scoreboard::scoreboard(const step_store& steps)
    : steps_(steps), scores_(steps.expectations().size()) {}

void scoreboard::judge(std::size_t index, const expectation_check& check) {
  score& fared = scores_[index];
  const bool holds = check.holds();
  if (fared.failures == 0 && (!holds || fared.passes == 0)) {
    check.holds(&fared.seen);
    fared.time = check.simulated.now();
    if (holds && check.expected.about == expectation::subject::finding) {
      check.simulated.allow(check.expected.finding.allow_entry());
    }
  }
  ++fared.passes;
  fared.failures += holds ? 0 : 1;
}

std::string scoreboard::describe(const score& fared, picoseconds end) {
  if (fared.passes == 0) {
    return fmt::format("{}: the run ended at {}",
                       fared.was_reached ? "still waiting" : "never reached",
                       text::format_duration(end));
  }
  std::string first = fmt::format("at {} {}", text::format_duration(fared.time), fared.seen);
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
    result.expectations.push_back(
        {{steps_.source(), expected.line},
         fared.passes > 0 && fared.failures == 0,
         fmt::format("expect {}: {}", expected.text, describe(fared, result.time))});
  }
}

}  // namespace is31sim::scenario
