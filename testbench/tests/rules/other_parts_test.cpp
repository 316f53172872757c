// Drivers for one register map, on parts with another.
#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

struct map_driver {
  std::string part;
  int address;
  std::string (*traffic)(int address);
};

std::string open_page(int number, int address) { return send({0xfd, number}, address); }

const std::vector<map_driver> map_drivers{
    {"IS31FL3733", 0x50,
     [](int at) {
       return start(1, 0x80, at) + set(1, {0x24, 9}, at);
     }},
    {"IS31FL3731", 0x74,
     [](int at) {
       return open_page(0x0b, at) + send({0x0a, 1}, at) + open_page(0, at) + send({0, 1}, at) +
              send({0x24, 9}, at);
     }},
    {"IS31FL3741", 0x30,
     [](int at) {
       return set(4, {0, 1, 0x80}, at) + set(2, {0, 0xff}, at) + set(0, {0, 9}, at);
     }},
    {"SNLED27351", 0x74, [](int at) {
       return open_page(3, at) + send({0x13, 0xaa}, at) + send({0x16, 0xc0}, at) +
              send({0, 1}, at) + open_page(4, at) + send({0, 0xff}, at) + open_page(0, at) +
              send({0, 1}, at) + open_page(1, at) + send({0, 9}, at);
     }}};

TEST(AnotherPartsDriver, IsNamedOnEveryOtherMap) {
  for (const map_driver& driver : map_drivers) {
    for (const map_driver& fitted : map_drivers) {
      const std::string findings =
          list_findings(play(chip(fitted.part + "@" + model::hex_address(fitted.address)) +
                             driver.traffic(fitted.address)));
      SCOPED_TRACE(driver.part + " on " + fitted.part + "\n" + findings);
      if (&driver == &fitted) {
        EXPECT_THAT(findings, Not(HasSubstr("looks like")));
      } else {
        EXPECT_THAT(findings, HasSubstr("looks like a driver for the " + driver.part));
      }
    }
  }
}

TEST(AnotherPartsDriver, IsNotBlamedForASlip) {
  const std::string one_too_far = one_3235a + send({0, 1}, 0x3c) + send({0x2a, 1}, 0x3c) +
                                  send({0x05, 9}, 0x3c) + send({0x21, 9}, 0x3c) +
                                  send({0x25, 0}, 0x3c);
  const std::string never_unlocks = one_3733 + open_page(3, 0x50) + send({0, 1, 0x80}) +
                                    open_page(0, 0x50) + send({0, 1}) + open_page(1, 0x50) +
                                    send({0, 9});
  for (const std::string& scenario : {one_too_far, never_unlocks}) {
    EXPECT_NE(errors_and_warnings(play(scenario)), "");
    EXPECT_THAT(list_findings(play(scenario)), Not(HasSubstr("looks like")));
  }
}

TEST(AnotherPartsDriver, IsSuggestedByItsAddress) {
  EXPECT_THAT(words_of("no-ack", one_3733 + open_page(0x0b, 0x74)), HasSubstr("IS31FL3731"));
}

TEST(PartWithFrames, ShowsAnUndefinedPictureIfWokenFirst) {
  const std::string wake = open_page(0x0b, 0x74) + send({0x0a, 1}, 0x74);
  const std::string clear = open_page(0, 0x74) + "w145@0x74 0x24 0=\n";
  EXPECT_THAT(words_of("stale-picture", chip("3731@0x74") + wake + clear), HasSubstr("undefined"));
  EXPECT_EQ(words_of("stale-picture", chip("3731@0x74") + clear + wake), "no finding");
  EXPECT_THAT(words_of("wrong-device", chip("3731@0x77") + "device TCA9548A@0x74\n" + wake),
              HasSubstr("u1's address, 0x77"));
}

}  // namespace
}  // namespace is31sim::rule_tests
