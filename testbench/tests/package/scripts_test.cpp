// How the scripts deal with missing packages and tools, against a stand-in for apt.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

struct Scripts : testing::Test, sandbox {
  // Like apt, it installs nothing if one name is unknown.
  command_result with_apt(const std::string& script) const {
    write("bin/apt-get", R"(#!/bin/bash
      [[ $2 == install ]] || exit 0
      [[ " $* " != *" unknown "* ]] && printf 'installed %s\n' "${@:5}" >>installed)");
    write("bin/dpkg-query", "#!/bin/sh\ncat installed");
    write("bin/sudo", "#!/bin/sh\nexec \"$@\"");
    write("installed", "installed old\n");
    return run("set -euo pipefail; chmod +x bin/*; PATH=$PWD/bin:$PATH; source " +
               shell_word(IS31SIM_SOURCE_DIR "/scripts/setup.sh") + "; " + script);
  }

  // Runs one CTest test that prints `output` and skips.
  command_result list_skip(const std::string& output, const std::string& option) const {
    write("output", output);
    write("CTestTestfile.cmake", R"(add_test(skips sh -c "cat output; exit 77")
      set_tests_properties(skips PROPERTIES SKIP_RETURN_CODE 77))");
    return run("ctest --output-junit results.xml >/dev/null; python3 " +
               shell_word(IS31SIM_SOURCE_DIR "/testbench/tests/support/list_skips.py") +
               " results.xml " + option);
  }
};

TEST_F(Scripts, GoOnWithoutAnOptionalPackageButNotARequiredOne) {
  const command_result optional = with_apt("try_packages old first unknown last");
  EXPECT_EQ(optional.status, 0) << optional;
  EXPECT_THAT(optional.err, testing::EndsWith("Going on without: unknown\n"));
  EXPECT_EQ(read("installed"), "installed old\ninstalled first\ninstalled last\n");

  EXPECT_EQ(with_apt("require_packages first unknown; true").status, 2);
}

TEST_F(Scripts, ListSkipsAndFailForAMissingToolOnlyWhenAsked) {
  const std::string googletest = "a.cpp:3: Skipped\nneeds avr-gcc\n[  SKIPPED ] A.B\n";
  const command_result listed = list_skip(googletest, "");
  EXPECT_EQ(listed.status, 0) << listed;
  EXPECT_THAT(listed.out, testing::HasSubstr("1 skipped: needs avr-gcc\n"));
  EXPECT_EQ(list_skip(googletest, "--fail").status, 1);
  EXPECT_EQ(list_skip("needs firefox\n", "--fail").status, 1);
  EXPECT_EQ(list_skip("a.h:9: Skipped\n/src/../shared is absent\n", "--fail").status, 0);
}

}  // namespace
}  // namespace is31sim::tests
