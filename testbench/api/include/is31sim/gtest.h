// GoogleTest matchers for a board. A test that fails while it has one also prints the findings,
// and a command that reruns it with a waveform.
//
// The matchers and the literals such as 10ms are brought into the global namespace, unless
// IS31SIM_NO_USING is defined.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <is31sim/board.h>
#include <is31sim/sweep.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <string>

namespace is31sim {

namespace detail {

inline std::string failed_test_name() {
  const ::testing::TestInfo* test = ::testing::UnitTest::GetInstance()->current_test_info();
  const bool failed = ::testing::Test::HasFailure() || std::uncaught_exceptions() > 0;
  return test != nullptr && failed ? std::string(test->test_suite_name()) + "." + test->name() : "";
}

inline const bool explains_failures = explain_failures(failed_test_name);

inline std::string is(bool negation) { return negation ? "is not " : "is "; }

}  // namespace detail

namespace matchers {

// Of an LED.

MATCHER(IsOn, detail::is(negation) + "on") { return arg.is_on(); }

MATCHER(IsOff, detail::is(negation) + "off") { return !arg.is_on(); }

MATCHER(IsBreathing, detail::is(negation) + "breathing") { return arg.is_breathing(); }

MATCHER_P2(DrawsMilliamps, milliamps, percent,
           (negation ? "does not draw " : "draws ") + ::testing::PrintToString(milliamps) +
               " mA, within " + ::testing::PrintToString(percent) + " %") {
  return std::abs(arg.milliamps() - milliamps) <= milliamps * percent / 100.0;
}

inline auto DrawsMilliamps(double milliamps) { return DrawsMilliamps(milliamps, 1); }

// Of a board or a chip: the highest average current so far.
MATCHER_P(StaysBelowMilliamps, budget,
          (negation ? "has reached " : "has stayed below ") + ::testing::PrintToString(budget) +
              " mA") {
  *result_listener << "whose highest average current is " << arg.supply().max_ma << " mA";
  return arg.supply().max_ma < budget;
}

// Of a board.

// There was an update, and none took longer.
MATCHER_P(UpdatesWithin, limit,
          (negation ? "does not update within " : "updates within ") +
              detail::duration_text(limit)) {
  const std::optional<picoseconds> longest = arg.timing().longest_update;
  *result_listener << (longest ? "whose longest update took " + detail::duration_text(*longest)
                               : "where no transaction has changed an LED");
  return longest && *longest <= picoseconds{limit};
}

// No error and no warning, other than those allowed.
MATCHER(BreaksNoRule, negation ? "breaks a rule" : "breaks no rule") {
  const std::vector<std::string> broken = arg.broken_rules();
  for (std::size_t index = 0; index < broken.size(); ++index) {
    *result_listener << (index == 0 ? "which breaks " : ", ") << broken[index];
  }
  return broken.empty();
}

MATCHER_P(HasFinding, rule,
          (negation ? "has no finding " : "has the finding ") + std::string(rule)) {
  detail::check_rule_name(rule);
  const std::vector<finding> findings = arg.findings();
  return std::any_of(findings.begin(), findings.end(),
                     [this](const finding& found) { return found.rule == rule; });
}

// Of a sweep_report.

MATCHER(RepairsEveryLoss, negation ? "leaves a loss unrepaired" : "repairs every lost byte") {
  return std::all_of(arg.losses.begin(), arg.losses.end(),
                     [](const lost_byte& loss) { return loss.repaired; });
}

MATCHER(NoticesEveryLoss, negation ? "leaves a loss unnoticed" : "notices every lost byte") {
  return std::all_of(arg.losses.begin(), arg.losses.end(),
                     [](const lost_byte& loss) { return loss.noticed; });
}

}  // namespace matchers

}  // namespace is31sim

#ifndef IS31SIM_NO_USING
using namespace is31sim::matchers;
using namespace std::chrono_literals;
#endif
