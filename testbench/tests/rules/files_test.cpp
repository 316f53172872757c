// Stored traffic, and the manual.
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <map>
#include <set>
#include <sstream>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

// From a first line such as "# gives: no-ack chip-unused".
std::string listed_rules(const std::string& scenario) {
  std::istringstream line(scenario.substr(0, scenario.find('\n')));
  std::set<std::string> words{std::istream_iterator<std::string>(line), {}};
  EXPECT_EQ(words.erase("#") + words.erase("gives:"), 2U);
  words.erase("nothing");
  return sorted_list(words);
}

void expect_exactly(const std::string& scenario, const std::string& listed) {
  for (const run_options& options : {plain, plain.on_pins()}) {
    const run_result result = play(scenario, options);
    EXPECT_EQ(errors_and_warnings(result), listed) << list_findings(result);
  }
}

TEST(Cases, GiveExactlyTheirListedFindings) {
  int played = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(IS31SIM_SOURCE_DIR "/testbench/tests/rules/cases")) {
    SCOPED_TRACE(entry.path().string());
    const std::string scenario = contents_of(entry.path());
    expect_exactly(scenario, listed_rules(scenario));
    ++played;
  }
  EXPECT_GE(played, 32);
}

TEST(Recordings, GiveExactlyTheirListedFindings) {
  const std::map<std::string, std::string> listed{{"cmerrill-3235a", ""},
                                                  {"kkostyan-3733", "detect-not-started"},
                                                  {"neilenns-3733b", ""},
                                                  {"pigatron-3738", "bus-too-fast led-split"},
                                                  {"qmk-3733", ""},
                                                  {"qmk-dual-3733b", "sync-order"},
                                                  {"somebox-3737", ""},
                                                  {"somebox-3737b", "unmapped-write"},
                                                  {"somebox-addrvcc-3733", "chip-unused no-ack"},
                                                  {"zephyr-3733", "page-after-reset"}};
  for (const auto& [name, rules] : listed) {
    SCOPED_TRACE(name);
    expect_exactly(recording(name), rules);
  }
}

// The board's lines, then every step from `first` up to `last`.
std::string excerpt(const std::string& scenario, int first, int last) {
  std::istringstream lines(scenario);
  std::string kept;
  int number = 0;
  for (std::string line; std::getline(lines, line); ++number) {
    if (line.rfind("chip", 0) == 0 || (number >= first && number < last)) {
      kept += line + "\n";
    }
  }
  return kept;
}

TEST(Recordings, OfCorrectDriversRaiseNoAlarmWhereverACaptureStartsOrEnds) {
  for (const char* name : {"cmerrill-3235a", "neilenns-3733b", "qmk-3733", "somebox-3737"}) {
    const std::string scenario = recording(name);
    const int length = static_cast<int>(std::count(scenario.begin(), scenario.end(), '\n'));
    for (int cut = 10; cut < length - 2; cut += 1 + length / 100) {
      SCOPED_TRACE(std::string(name) + ", cut at line " + std::to_string(cut));
      EXPECT_EQ(errors_and_warnings(play(excerpt(scenario, 0, cut), plain.cut_short())), "");
      EXPECT_EQ(errors_and_warnings(play(excerpt(scenario, cut, length), plain.late_capture())),
                "");
    }
  }
}

TEST(Manual, ListsEachRuleUnderItsSeverity) {
  std::istringstream manual(contents_of(IS31SIM_SOURCE_DIR "/docs/reference/rules.md"));
  std::vector<std::string> rows;
  std::string heading;
  for (std::string line; std::getline(manual, line);) {
    if (line.rfind("## ", 0) == 0) {
      heading = line;
    } else if (line.rfind("- `", 0) == 0) {
      rows.push_back(heading + line);
    }
  }
  const std::map<std::string_view, std::string> headings{
      {"error", "## Errors"}, {"warning", "## Warnings"}, {"note", "## Notes"}};
  std::vector<std::string> expected;
  for (const rules::rule& rule : rules::all_rules()) {
    std::ostringstream row;
    row << headings.at(rules::name_of(rule.level)) << "- `" << rule.name << "`: " << rule.summary;
    expected.push_back(row.str());
  }
  EXPECT_THAT(rows, ::testing::ElementsAreArray(expected));
}

}  // namespace
}  // namespace is31sim::rule_tests
