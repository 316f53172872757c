// The runs in traces/.
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "testbench/tests/support/command.h"

namespace is31sim::report {
namespace {

// "scope.name" of every variable.
std::set<std::string> signals_in(const std::string& vcd) {
  std::set<std::string> signals;
  std::istringstream words{vcd.substr(0, vcd.find("$enddefinitions"))};
  std::string scope;
  for (std::string word, skipped; words >> word;) {
    if (word == "$scope") {
      words >> skipped >> scope;
    } else if (word == "$var") {
      words >> skipped >> skipped >> skipped >> word;
      signals.insert(word.insert(0, scope + "."));
    }
  }
  return signals;
}

std::vector<std::string> signals_shown_by(const std::string& layout) {
  std::vector<std::string> signals;
  std::istringstream lines{layout};
  for (std::string line; std::getline(lines, line);) {
    if (line.find_first_of("[@*-") != 0 && !line.empty()) {
      const std::string name = line.substr(line.rfind(' ') + 1);
      signals.push_back(name.substr(0, name.find('[')));
    }
  }
  return signals;
}

class Traces : public testing::TestWithParam<std::string> {};

TEST_P(Traces, MatchTheirGoldenAndHaveTheSignalsOfTheirLayout) {
  const tests::sandbox box;
  const std::string stem = tests::shell_word(IS31SIM_SOURCE_DIR "/traces/" + GetParam());
  const tests::command_result result =
      box.run("is31sim run " + stem + ".i2c --strict --vcd run.vcd --golden " + stem + ".golden");
  ASSERT_EQ(result.status, 0) << result;

  const std::vector<std::string> shown = signals_shown_by(box.run("cat " + stem + ".gtkw").out);
  const std::set<std::string> traced = signals_in(box.read("run.vcd"));
  EXPECT_THAT(shown, testing::IsSupersetOf({"bus.SCL", "u1.supply_ma"}));
  for (const std::string& signal : shown) {
    EXPECT_EQ(traced.count(signal), 1U) << signal;
  }
}

INSTANTIATE_TEST_SUITE_P(EachPart, Traces,
                         testing::Values("3733", "3733b", "3737", "3737b", "3738", "3235a", "3736",
                                         "3736b", "3236", "3236a", "3731", "3741", "3741a",
                                         "snled27351"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace is31sim::report
