#include "testbench/formats/report/junit.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/formats/report/wording.h"

namespace is31sim::report {
namespace {

std::string markup_lines(std::string_view lines) {
  std::string escaped;
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    escaped += markup_text(line) + '\n';
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
  }
  return escaped;
}

// Four bytes for each place, where a map of their names would take a hundred.
class place_counter {
 public:
  // How often it has come, this time included.
  std::size_t count(const text::source_location& where) {
    std::vector<int>& lines = lines_by_file_[where.file];
    const auto [first, last] = std::equal_range(lines.begin(), lines.end(), where.line);
    const std::size_t earlier = last - first;
    lines.insert(last, where.line);
    return earlier + 1;
  }

 private:
  std::map<std::string, std::vector<int>> lines_by_file_;  // sorted
};

class suite_builder {
 public:
  explicit suite_builder(const std::string& name) : name_{markup_text(name)} {}

  void add_pass(const std::string& name) { add_case(name, ""); }

  void add_failure(const std::string& name, std::string_view type, std::string_view message,
                   std::string_view detail) {
    ++failures_;
    add_case(name, problem("failure", type, message, detail));
  }

  void add_error(const std::string& name, std::string_view type, std::string_view message) {
    ++errors_;
    add_case(name, problem("error", type, message, message));
  }

  // The time is 0 because a report never depends on the wall clock.
  os::spool finish(const expectation_list& expectations, std::string_view output) const {
    os::spool suite(fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"0\" "
        "time=\"0\">\n{}",
        name_, tests_ + expectations.size(), failures_ + expectations.failure_count(), errors_,
        cases_));
    place_counter places;
    for (const expectation_result& each : expectations) {
      suite.append(test_case(joined({"expectation", text::to_string(each.where)}, " "),
                             places.count(each.where),
                             each.passed ? ""
                                         : problem("failure", "expectation", each.message,
                                                   with_place(each.where, each.message))));
    }
    suite.append(
        fmt::format("    <system-out>{}</system-out>\n  </testsuite>\n", markup_lines(output)));
    return suite;
  }

 private:
  static std::string problem(std::string_view element, std::string_view type,
                             std::string_view message, std::string_view detail) {
    return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", element, type,
                       markup_text(message), markup_lines(detail));
  }

  // CI services merge cases of one name, which would hide a failure.
  std::string test_case(const std::string& name, std::size_t repeat,
                        const std::string& content) const {
    return fmt::format(R"(    <testcase classname="{}" name="{}{}" time="0">{}</testcase>)"
                       "\n",
                       name_, markup_text(name), repeat > 1 ? fmt::format(" #{}", repeat) : "",
                       content);
  }

  void add_case(const std::string& name, const std::string& content) {
    ++tests_;
    cases_ += test_case(name, ++uses_[name], content);
  }

  std::string name_;
  std::string cases_;
  std::map<std::string, std::size_t> uses_;
  std::size_t tests_ = 0;
  std::size_t failures_ = 0;
  std::size_t errors_ = 0;
};

void add_ending_case(suite_builder& suite, const run_result& result) {
  const std::string ending = ending_text(result);
  if (result.ending == run_ending::program_failed) {
    suite.add_failure("run", ending_name(result.ending), ending, ending);
  } else if (result.ending == run_ending::interrupted) {
    suite.add_error("run", ending_name(result.ending), ending);
  } else {
    suite.add_pass("run");
  }
}

void add_rule_cases(suite_builder& suite, const run_result& result) {
  bool any_fails = false;
  for (const finding_result& found : result.findings) {
    if (found.fails) {
      any_fails = true;
      const std::string rule{found.finding.broken->name};
      suite.add_failure(joined({"rule", rule, subject_of(result, found.finding)}, " "), rule,
                        found.finding.what, finding_text(result, found));
    }
  }
  if (!any_fails) {
    suite.add_pass("rules");
  }
}

}  // namespace

os::spool junit_suite(const run_result& result) {
  std::string name = result.name.empty() ? "is31sim" : result.name;
  if (result.corner != timing_corner::typical) {
    name += fmt::format(" ({} corner)", corner_name(result.corner));
  }
  suite_builder suite{name};
  add_ending_case(suite, result);
  add_rule_cases(suite, result);
  return suite.finish(result.expectations, terminal_summary(result, {}));
}

void write_junit_document(const os::spool& suites, os::output_file& file) {
  file.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"is31sim\">\n");
  suites.for_each_piece([&file](std::string_view piece) { file.write(piece); });
  file.write("</testsuites>\n");
}

}  // namespace is31sim::report
