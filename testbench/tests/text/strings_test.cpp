#include "testbench/support/text/strings.h"

#include <gmock/gmock.h>

#include "testbench/support/text/errors.h"
#include "testbench/tests/support/command.h"

namespace is31sim::text {
namespace {

TEST(Strings, TrimmingTakesPastedBlanksToo) {
  EXPECT_EQ(trim(" \t\u00a0a b\u200b\r"), "a b");
  EXPECT_EQ(trim("voilà"), "voilà");  // ends in the byte that a no-break space ends in
  EXPECT_THAT(split("a, b,,", ','), ::testing::ElementsAre("a", "b", "", ""));
}

TEST(Strings, OnlyANearWordIsSuggested) {
  const std::vector<std::string_view> keys = {"rext", "vcc", "ambient"};
  EXPECT_EQ(did_you_mean("REXXT", keys), "did you mean 'rext'?");
  EXPECT_EQ(did_you_mean("ambeint", keys), "did you mean 'ambient'?");
  EXPECT_EQ(did_you_mean("colour", keys), "use rext, vcc or ambient");
}

TEST(Strings, PrintableTextCannotCommandATerminal) {
  EXPECT_EQ(printable("é\x1b[2J\n\xff"), "é\\x1b[2J\\x0a\\xff");
  EXPECT_EQ(printable("\xc2\x9b"), "\\xc2\\x9b");
  EXPECT_EQ(printable("\xc0\xaf\xed\xa0\x80"), "\\xc0\\xaf\\xed\\xa0\\x80");
  EXPECT_EQ(quote(std::string(1000, 'x')), "'" + std::string(60, 'x') + "...'");
}

TEST(Strings, AShellReadsAQuotedWordBack) {
  EXPECT_EQ(shell_quote("out/run-1.vcd"), "out/run-1.vcd");
  const tests::sandbox folder;
  for (const std::string word : {"", "a b", "it's", "$HOME", "*", "~", "é;\\\"\n"}) {
    EXPECT_EQ(folder.run("printf '[%s]' " + shell_quote(word)).out, "[" + word + "]");
  }
}

TEST(InputError, KeepsItsFirstLocation) {
  EXPECT_STREQ(input_error("bad").at({"a.toml", 3}).at({"b.i2c", 9}).what(), "a.toml:3: bad");
  EXPECT_STREQ(input_error("bad").at({"--at", 0}).what(), "--at: bad");
}

}  // namespace
}  // namespace is31sim::text
