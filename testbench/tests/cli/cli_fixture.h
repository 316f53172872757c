#pragma once

#include <gmock/gmock.h>

#include <string>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

// A folder with lit.i2c, which passes, locked.i2c, which fails, and board.toml.
class Cli : public testing::Test {
 protected:
  Cli() {
    box.run("cp " + shell_word(IS31SIM_SOURCE_DIR) + "/testbench/tests/cli/data/{*.i2c,*.toml} .");
    box.write("locked.i2c", box.read("lit.i2c") + "w2@0x50 0xfd 0x00\n");
  }

  command_result run(const std::string& words) const { return box.run("is31sim run " + words); }

  // Exit status 2, that message, and no file changed.
  void expect_refusal(const std::string& command, const std::string& message) const {
    const char* const fingerprint = "find . -type f | sort | xargs cksum";
    const std::string before = box.run(fingerprint).out;
    const command_result result = box.run(command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr(message)) << command;
    EXPECT_THAT(result.out, IsEmpty()) << command;
    EXPECT_EQ(box.run(fingerprint).out, before) << command;
  }

  sandbox box;
};

}  // namespace is31sim::tests
