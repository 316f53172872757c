// Runs `is31sim replay` in a sandbox, and picks its reports apart.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "testbench/tests/capture/capture_writer.h"
#include "testbench/tests/support/command.h"

namespace is31sim::tests {

using nlohmann::json;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

inline const std::string shared = IS31SIM_SOURCE_DIR "/../shared";

inline std::string contents_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

inline std::string transactions_in(const std::string& scenario) {
  std::istringstream lines(scenario);
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    if (line.size() > 1 && (line[0] == 'w' || line[0] == 'r') && std::isdigit(line[1]) != 0) {
      kept += line + "\n";
    }
  }
  return kept;
}

inline std::vector<std::string> faults_in(const json& report) {
  std::vector<std::string> rules;
  for (const json& finding : report["findings"]) {
    if (finding["severity"] != "note") {
      rules.push_back(finding["rule"]);
    }
  }
  std::sort(rules.begin(), rules.end());
  return rules;
}

inline std::vector<double> leds_in(const json& report) {
  std::vector<double> currents;
  for (const json& chip : report["chips"]) {
    for (const json& led : chip["leds"]) {
      currents.push_back(led["final_ma"]);
    }
  }
  return currents;
}

class Replay : public testing::Test {
 protected:
  void capture(const std::string& scenario, capture_format format = capture_format::vcd) {
    box.write("bus", capture_writer().play(scenario).write(format));
  }

  json report_of(const std::string& command) {
    const command_result result = box.run("is31sim " + command + " --json -");
    EXPECT_LE(result.status, 1) << result;
    return json::parse(result.out);
  }

  json replay(const std::string& options = "") {
    return report_of("replay bus --chip 3733@0x50 " + options);
  }

  // With the summary's line breaks undone.
  std::string summary(const std::string& options = "") {
    const command_result result =
        box.run("set -o pipefail; is31sim replay bus " + options + " | tr -s ' \n' ' '");
    EXPECT_EQ(result.status, 0) << result;
    return result.out;
  }

  sandbox box;
};

class ReplayOfSharedFiles : public Replay {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(shared)) {
      GTEST_SKIP() << shared << " is absent";
    }
  }
};

}  // namespace is31sim::tests
