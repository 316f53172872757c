#include "testbench/support/text/line_reader.h"

#include <gmock/gmock.h>

#include "testbench/tests/support/command.h"
#include "testbench/tests/support/input_error.h"

namespace is31sim::text {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<std::string> lines_of(line_reader reader) {
  std::vector<std::string> lines;
  for (std::string_view line; reader.next(line);) {
    lines.emplace_back(line);
    EXPECT_EQ(reader.where().line, lines.size());
  }
  return lines;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

class LineReader : public ::testing::Test {
 protected:
  std::vector<std::string> read(const std::string& contents) {
    folder_.write("file", contents);
    return lines_of(line_reader(folder_.path("file")));
  }
  std::string refusal(const std::string& contents) {
    return tests::refusal_of([&] { read(contents); });
  }

  tests::sandbox folder_;
};

TEST_F(LineReader, EveryWayOfSavingReadsTheSame) {
  for (const std::string& saved :
       {"a µ€\n\nb\n"s, "a µ€\r\n\r\nb\r\n"s, "a µ€\r\rb\r"s, "a µ€\n\nb"s,
        "\ufeffa µ€\n\n\ufeffb\n"s, "a \xb5\x80\r\n\r\nb"s, utf16(u"\ufeffa µ€\r\n\r\nb", false),
        utf16(u"\ufeffa µ€\n\nb", true), utf16(u"a µ€\n\nb\n", false),
        utf16(u"a µ€\n\nb\n", true)}) {
    EXPECT_THAT(read(saved), ElementsAre("a µ€", "", "b"));
    EXPECT_THAT(lines_of(line_reader("text", saved)), ElementsAre("a µ€", "", "b"));
  }
  EXPECT_THAT(read(""), ElementsAre());
}

TEST_F(LineReader, WhatIsNoCharacterIsReplaced) {
  EXPECT_THAT(read("a\x81z"), ElementsAre("a\ufffdz"));         // Windows-1252 leaves 81h undefined
  EXPECT_THAT(read("a\0\0\xd8z\0"s), ElementsAre("a\ufffdz"));  // half a surrogate pair
}

TEST_F(LineReader, WhatRfc3629ForbidsIsNotTakenForUtf8) {
  EXPECT_THAT(read("\xc0\xa9\n\xed\xa1\xa9\n\xf4\xa9\xa9\xa9\n\xc3"),
              ElementsAre("À©", "í¡©", "ô©©©", "Ã"));
}

TEST_F(LineReader, NothingIsLostWhereOneBlockMeetsTheNext) {
  constexpr std::size_t block = 64 << 10;
  for (std::size_t length = block - 6; length <= block + 1; ++length) {
    const std::string first(length, 'x');
    EXPECT_THAT(read(first + "é\r\nb"), ElementsAre(first + "é", "b"));
    const std::u16string wide(length - block / 2, u'x');
    EXPECT_THAT(read(utf16(wide + u"😀\r\nb", false)),
                ElementsAre(std::string(wide.size(), 'x') + "😀", "b"));
  }
}

TEST_F(LineReader, ALineMayReachTheLimitButNotPassIt) {
  EXPECT_EQ(read("a\n" + std::string(max_line_bytes, 'x') + "\n").at(1).size(), max_line_bytes);
  EXPECT_THAT(refusal("a\n" + std::string(max_line_bytes + 1, 'x')),
              HasSubstr("file:2: the line is longer than the limit"));
}

TEST_F(LineReader, WhatIsNotTextIsRefused) {
  EXPECT_THAT(refusal("ok\nPK\3\4\0\0"s), HasSubstr("file:2: this is not a text file"));
  EXPECT_THAT(refusal(utf16(u"\ufeffab", false) + "c"), HasSubstr("cut short"));
  EXPECT_THAT(tests::refusal_of([] { lines_of(line_reader("/dev/zero")); }),
              HasSubstr("not a text"));
  EXPECT_THAT(tests::refusal_of([&] { lines_of(line_reader(folder_.path(""))); }),
              HasSubstr("Is a directory"));
  EXPECT_THAT(tests::refusal_of([&] { lines_of(line_reader(folder_.path("absent"))); }),
              HasSubstr("absent: cannot be read"));
}

}  // namespace
}  // namespace is31sim::text
