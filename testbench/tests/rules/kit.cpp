#include "testbench/tests/rules/kit.h"

#include <fmt/format.h>

#include <fstream>
#include <iterator>
#include <set>
#include <sstream>

#include "testbench/formats/scenario/player.h"

namespace is31sim::rule_tests {
namespace {

std::set<std::string> serious_rules(const run_result& result) {
  std::set<std::string> names;
  for (const finding_result& each : result.findings) {
    if (each.finding.broken->level != rules::severity::note) {
      names.emplace(each.finding.broken->name);
    }
  }
  return names;
}

void expect_cases(const std::string& rule, bool fires, const std::vector<traffic_case>& cases) {
  ASSERT_NE(rules::find_rule(rule), nullptr);
  for (const traffic_case& each : cases) {
    for (const run_options& options : {each.options, each.options.on_pins()}) {
      const run_result result = play(each.scenario, options);
      SCOPED_TRACE(each.name + (options.settings.on_pins ? ", on pins\n" : "\n") +
                   list_findings(result));
      std::set<std::string> others = serious_rules(result);
      others.erase(rule);
      EXPECT_EQ(finding_of(result, rule) != nullptr, fires);
      EXPECT_EQ(sorted_list(others), each.others);
    }
  }
}

}  // namespace

std::string send(std::initializer_list<int> bytes, int address) {
  std::string line = fmt::format("w{}@{:#04x}", bytes.size(), address);
  for (const int byte : bytes) {
    line += fmt::format(" {:#04x}", byte);
  }
  return line + "\n";
}

std::string page(int number, int address) {
  return send({0xfe, 0xc5}, address) + send({0xfd, number}, address);
}

std::string set(int page_number, std::initializer_list<int> bytes, int address) {
  return page(page_number, address) + send(bytes, address);
}

std::string fill(int page_number, int first, int count, int value, int address) {
  return page(page_number, address) +
         fmt::format("w{}@{:#04x} {:#04x} {:#04x}=\n", count + 1, address, first, value);
}

std::string fetch(int page_number, int first, int count, int address) {
  return page(page_number, address) +
         fmt::format("w1@{:#04x} {:#04x} r{}\n", address, first, count);
}

std::string wait(const std::string& duration) { return "wait " + duration + "\n"; }

std::string chip(const std::string& part_and_keys) { return "chip " + part_and_keys + "\n"; }

std::string switches_on(int address) { return fill(0, 0x00, 24, 0xff, address); }

std::string configure(int configuration, int address) {
  return set(3, {0x00, configuration}, address);
}

std::string start(int configuration, int gcc, int address) {
  return switches_on(address) + set(3, {0x00, configuration, gcc}, address);
}

std::string reset() { return fetch(3, 0x11, 1); }

run_options run_options::cut_short() const {
  run_options changed = *this;
  changed.ending = run_ending::time_limit;
  return changed;
}

run_options run_options::late_capture() const {
  run_options changed = cut_short();
  changed.settings.from_power_on = false;
  return changed;
}

run_options run_options::whole_program() const {
  run_options changed = *this;
  changed.settings.whole_program = true;
  return changed;
}

run_options run_options::on_pins() const {
  run_options changed = *this;
  changed.settings.on_pins = true;
  return changed;
}

run_options run_options::in(timing_corner corner) const {
  run_options changed = *this;
  changed.settings.corner = corner;
  return changed;
}

run_options run_options::with(std::function<void(board_spec&)> change) const {
  run_options changed = *this;
  changed.change_board = std::move(change);
  return changed;
}

std::string contents_of(const std::string& path) {
  std::ifstream file(path);
  EXPECT_TRUE(file.is_open()) << path;
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string recording(const std::string& name) {
  return contents_of(IS31SIM_SOURCE_DIR "/testbench/tests/rules/recordings/" + name + ".i2c");
}

run_result play(const std::string& scenario, const run_options& options) {
  scenario::script script = scenario::load(text::line_reader("test.i2c", scenario));
  if (options.change_board) {
    options.change_board(script.board);
  }
  simulation simulated(script.board, options.settings);
  scenario::player player(simulated);
  player.play(script);
  return player.finish(options.ending);
}

std::string sorted_list(const std::set<std::string>& names) {
  std::string all;
  for (const std::string& name : names) {
    all += (all.empty() ? "" : " ") + name;
  }
  return all;
}

std::string errors_and_warnings(const run_result& result) {
  return sorted_list(serious_rules(result));
}

const finding_result* finding_of(const run_result& result, const std::string& rule) {
  for (const finding_result& each : result.findings) {
    if (each.finding.broken->name == rule) {
      return &each;
    }
  }
  return nullptr;
}

std::string list_findings(const run_result& result) {
  std::string list;
  for (const finding_result& each : result.findings) {
    list += fmt::format("{}: {}\n", each.finding.broken->name, each.finding.what);
  }
  return list;
}

void expect_fires(const std::string& rule, const std::vector<traffic_case>& cases) {
  expect_cases(rule, true, cases);
}

void expect_quiet(const std::string& rule, const std::vector<traffic_case>& cases) {
  expect_cases(rule, false, cases);
}

std::string words_of(const std::string& rule, const std::string& scenario,
                     const run_options& options) {
  const run_result result = play(scenario, options);
  const finding_result* found = finding_of(result, rule);
  return found == nullptr ? "no finding" : found->finding.what + " " + found->finding.fix;
}

std::string line_of(const std::string& rule, const std::string& scenario,
                    const run_options& options) {
  const run_result result = play(scenario, options);
  const finding_result* found = finding_of(result, rule);
  if (found == nullptr || found->where.empty()) {
    return "no line";
  }
  std::istringstream lines(scenario);
  std::string line;
  for (int number = 0; number < found->where.front().line; ++number) {
    std::getline(lines, line);
  }
  return line + "\n";
}

}  // namespace is31sim::rule_tests
