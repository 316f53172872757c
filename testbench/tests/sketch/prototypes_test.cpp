#include "testbench/platforms/sketch/prototypes.h"

#include <gmock/gmock.h>

#include "testbench/platforms/sketch/commands.h"
#include "testbench/platforms/sketch/outline.h"

namespace is31sim::sketch {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

std::string joined(const std::string& text) { return join_tabs({{"a.ino", text}}); }

TEST(Prototypes, OnlyAFunctionThatIsUsedEarlierIsDeclared) {
  const std::string source =
      joined("void setup() { used(); it.member(); }\nint used() {}\nint member() {}\n");
  EXPECT_THAT(source, HasSubstr("#line 2 \"a.ino\"\nint used();"));
  EXPECT_THAT(source, Not(HasSubstr("int member();")));
}

TEST(Prototypes, MethodsAndInitialisersAreNoFunctions) {
  EXPECT_THAT(
      joined(
          "void setup() { run(); make(); }\nvoid Thing::run() {}\nint x = make(1), y[] = {2};\n"),
      Not(HasSubstr("DECLARED")));
}

TEST(Prototypes, NoneGoesAboveATypeThatItNeeds) {
  EXPECT_THAT(joined("struct pen { void draw(); };\nvoid draw(pen& it) {}\n"),
              Not(HasSubstr("DECLARED")));
}

TEST(Outline, SeesThroughCommentsAndLiterals) {
  EXPECT_FALSE(is_program(
      outline_of("// void setup() {}\n/* void loop() {} */ auto s = R\"x(\"; int main() {})x\";")));
  EXPECT_TRUE(
      is_program(outline_of("char a = '{'; int b = 1'000; auto c = \"{\\\"\"; void loop() {}")));
  EXPECT_THAT(
      outline_of("#include <a/b.h>\n # include \"c d.h\" // e\n// #include <f.h>\n").includes,
      ElementsAre("a/b.h", "c d.h"));
}

TEST(Outline, SurvivesEveryTruncation) {
  const std::string source =
      "#if A\nvoid f(int a = 1) { R\"(x)\"; '\\''; }\n#else\n}}\n#endif\n#endif\n/* \\";
  for (std::size_t size = 0; size <= source.size(); ++size) {
    EXPECT_THAT(joined(source.substr(0, size) + "\n"), HasSubstr("#line 1 \"a.ino\""));
  }
}

TEST(Dependencies, MakesEscapesAreUndone) {
  EXPECT_THAT(prerequisites_in("object: /a\\ b/c.h \\\n /d\\#$$.h\n/e.h:\n"),
              ElementsAre("/a b/c.h", "/d#$.h"));
}

}  // namespace
}  // namespace is31sim::sketch
