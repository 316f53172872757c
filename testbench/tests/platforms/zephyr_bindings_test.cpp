// The YAML of bindings. Expected values are those of YAML 1.1, which Zephyr reads.
#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

struct ZephyrBindings : ::testing::Test, sandbox {
  command_result read_binding(const std::string& rest) const {
    write("b/x.yaml", "compatible: x\n" + rest);
    write("in.dts", "/ { a { compatible = \"x\"; }; };");
    return run(shell_word(DEVICETREE_TOOL) + " in.dts out b");
  }

  // What the macro of the property `size` expands to.
  std::string size_by(const std::string& rest) const {
    const command_result result = read_binding(rest);
    EXPECT_EQ(result.status, 0) << result;
    return run("echo DT_N_1_P_size | cc -E -P -imacros out.h - | tr -d '\n '").out;
  }

  void expect_error(const std::string& rest, const std::string& message) const {
    const command_result result = read_binding(rest);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, ::testing::HasSubstr(message));
  }

  const std::string int_size = "properties:\n  size:\n    type: int\n";
};

TEST_F(ZephyrBindings, ReadsEveryFormOfNumber) {
  EXPECT_EQ(size_by(int_size + "    default: 0b111\n"), "7");
  EXPECT_EQ(size_by(int_size + "    default: 0x1F\n"), "31");
  EXPECT_EQ(size_by(int_size + "    default: 017\n"), "15");
  EXPECT_EQ(size_by(int_size + "    default: -1_000\n"), "-1000");
}

TEST_F(ZephyrBindings, FollowsAliasesAndMergeKeys) {
  EXPECT_EQ(size_by("usual: &d 42\n" + int_size + "    default: *d\n"), "42");
  EXPECT_EQ(size_by("usual: &d {type: string, default: 9}\n" + int_size + "    <<: *d\n"), "9");
}

TEST_F(ZephyrBindings, ReadsFlowMapsAndEscapes) {
  EXPECT_EQ(size_by("properties: {size: {type: array, default: [1, 2]}}\n"), "{1,2}");
  EXPECT_EQ(size_by("properties: {size: {type: string, default: 'a''s\"#'}}\n"), "\"a's\\\"#\"");
}

TEST_F(ZephyrBindings, IncludesMayBeNamedInMapsAndMayFormALoop) {
  write("b/base.yaml", "include: x.yaml\n" + int_size + "    default: 5\n");
  EXPECT_EQ(size_by("include:\n  - name: base.yaml\n"), "5");
  EXPECT_EQ(size_by("include: base.yaml\nproperties: {size: {default: 6}}\n"), "6");
}

TEST_F(ZephyrBindings, AnErrorNamesTheFileAndTheLine) {
  expect_error(int_size + "    default: *nowhere\n", "b/x.yaml:5: this is not valid YAML");
  expect_error(int_size + "    default: many\n", "b/x.yaml:5: 'many' is not a number");
  expect_error(int_size + "    default: {a: 1}\n", "b/x.yaml:5: expected one word or number");
  expect_error(int_size + "    required: maybe\n", "b/x.yaml:5: expected true or false");
  expect_error("properties: [size]\n", "b/x.yaml:2: expected 'key: value' pairs");
}

}  // namespace
}  // namespace is31sim::tests
