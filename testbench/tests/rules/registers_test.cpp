#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

TEST(PageLocked, Fires) {
  expect_fires("page-locked",
               {{"no unlock", one_3733 + send({0xfd, 1})},
                {"one unlock for two", one_3733 + page(0) + send({0xfd, 1})},
                {"a wrong key", one_3733 + send({0xfe, 0x5c}) + send({0xfd, 1})},
                {"a late capture's second select", one_3733 + send({0xfd, 1}) + send({0xfd, 0}),
                 plain.late_capture()}});
}

TEST(PageLocked, StaysQuiet) {
  const std::string unlock = send({0xfe, 0xc5});
  expect_quiet("page-locked",
               {{"an unlock for each", one_3733 + page(0) + page(1)},
                {"a write in between", one_3733 + unlock + send({0x00, 0x01}) + send({0xfd, 1})},
                {"a repeated START", one_3733 + "w2@0x50 0xfe 0xc5 w2 0xfd 0x01\n"},
                {"a late capture's first select", one_3733 + send({0xfd, 1}), plain.late_capture()},
                {"a power cycle in between", one_3733 + unlock + "fault u1 power-cycle\n" +
                                                 send({0xfd, 1}) + send({0x24, 9})}});
}

TEST(PageLocked, KeepsItsFirstTimeAndLineAndACount) {
  const run_result result = play(one_3733 + "repeat 5\n" + send({0xfd, 1}) + "end\n");
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(result.findings[0].finding.count, 5);
  EXPECT_EQ(result.findings[0].finding.chip, 0);
  EXPECT_EQ(result.findings[0].where.at(0).line, 3);
  EXPECT_LT(result.findings[0].finding.time, result.time / 5);
}

TEST(ReservedCode, Fires) {
  expect_fires("reserved-code", {{"page 4", one_3733 + page(4)},
                                 {"PFS 5", one_3733b + configure(5 << 3)},
                                 {"T2 9", one_3733 + set(3, {0x02, 9 << 1})},
                                 {"T4 11", one_3733 + set(3, {0x0b, 11 << 1})},
                                 {"loop end 2", one_3733 + set(3, {0x08, 2 << 6})}});
}

TEST(ReservedCode, StaysQuiet) {
  expect_quiet(
      "reserved-code",
      {{"the highest of each",
        one_3733b + configure(4 << 3) + set(3, {0x02, 8 << 1, 10 << 1, 0x7f, 0xff})},
       {"PFS 5 on a part without it", one_3733 + configure(5 << 3), plain, "reserved-bits"}});
}

TEST(WriteToReadOnly, Fires) {
  expect_fires("write-to-read-only",
               {{"a zero to the reset register", one_3733 + set(3, {0x11, 0})},
                {"F1h", one_3733 + send({0xf1, 0})},
                {"FFh one byte too far", one_3733 + fill(0, 0x00, 25, 0xff)},
                {"zeros that begin on it", one_3733 + fill(0, 0x18, 4, 0)},
                {"after a power cycle and a new select",
                 one_3733 + page(1) + "fault u1 power-cycle\n" + set(0, {0x24, 1})}});
  EXPECT_THAT(words_of("write-to-read-only", one_3733 + set(3, {0x11, 0})), HasSubstr("read 11h"));
}

TEST(WriteToReadOnly, StaysQuiet) {
  expect_quiet("write-to-read-only",
               {{"zeros across the results", one_3733 + fill(0, 0x00, 192, 0)},
                {"zeros across the reset register", one_3733 + fill(3, 0x00, 18, 0)},
                {"a page lost to a power cycle",
                 one_3733 + start() + light_one + "fault u1 power-cycle\nw193@0x50 0x00 0x01+\n"},
                {"a late capture before its first select", one_3733 + send({0x24, 1}),
                 plain.late_capture()}});
}

TEST(ReadOfWriteOnly, Fires) {
  expect_fires("read-of-write-only",
               {{"the configuration", one_3733 + fetch(3, 0x00, 1)},
                {"F0h", one_3733 + "w1@0x50 0xf0 r1\n"},
                {"after a STOP", one_3733 + send({0x05}) + "r1@0x50\n"},
                {"two bytes with no pointer", one_3733 + "r2@0x50\n"},
                {"a ping after a write", one_3733 + page(0) + "w1@0x50 0x00 r1\n"},
                {"a 3235A", one_3235a + send({0x05}, 0x3c) + "r1@0x3c\n"},
                {"a 3235A that answers", chip("3235a@0x3c readback=on") + "w1@0x3c 0x05 r1\n"}});
}

TEST(ReadOfWriteOnly, StaysQuiet) {
  expect_quiet("read-of-write-only",
               {{"readable registers", one_3733 + "w1@0x50 0xfe r1\nw1@0x50 0xf1 r1\n" + reset()},
                {"a reserved address", one_3733 + fetch(1, 0xc0, 4)},
                {"pings", one_3733 + "w1@0x50 0x00 r1\nw1@0x50 0x00 r1\n"},
                {"a lone read after the set-up", one_3733 + start() + "r1@0x50\n"},
                {"a 3235A's probes", one_3235a + "r1@0x3c\nw1@0x3c 0x00 r1\n"}});
}

TEST(UnmappedWrite, Fires) {
  expect_fires("unmapped-write",
               {{"past the PWM page", one_3733 + set(1, {0xc0, 1})},
                {"a 3737's gap", one_3737 + start() + set(1, {0x24, 1, 2, 3})},
                {"the mode of a gap", one_3737 + set(2, {0x0e, 1})},
                {"a fill that begins in a gap", one_3737 + fill(1, 0x06, 2, 0x40)},
                {"a 3235A", one_3235a + send({0x04, 1}, 0x3c)}});
  EXPECT_THAT(words_of("unmapped-write", one_3737 + set(1, {0x24, 1, 2, 3})),
              HasSubstr("03h is written to 26h on page 1"));
}

TEST(UnmappedWrite, StaysQuiet) {
  expect_quiet(
      "unmapped-write",
      {{"zeros in the gaps", one_3737 + start() + set(1, {0x05, 1, 0, 0, 2})},
       {"a fill across the gaps and off the page", one_3737 + start() + fill(1, 0x00, 200, 0x40)},
       {"a 3235A cleared in one burst", one_3235a + "w70@0x3c 0x01 0x00=\n"}});
}

TEST(ReservedBits, Fires) {
  expect_fires("reserved-bits", {{"PFS on a 3737", one_3737 + configure(0x11)},
                                 {"a pull-up", one_3733 + set(3, {0x0f, 0x08})},
                                 {"F0h", one_3733 + send({0xf0, 0x10})},
                                 {"D0 of a timing register", one_3733 + set(3, {0x02, 0x01})},
                                 {"a 3235A's control",
                                  one_3235a + send({0x2a, 0xff}, 0x3c) + send({0x25, 0}, 0x3c)}});
  EXPECT_THAT(words_of("reserved-bits", one_3737 + configure(0x11)), HasSubstr("no PFS bits"));
}

TEST(ReservedBits, StaysQuiet) {
  expect_quiet("reserved-bits", {{"PFS on a B part", one_3733b + configure(0x11)},
                                 {"FFh in a 3737's on/off registers", one_3737 + switches_on()},
                                 {"any value in a trigger", one_3235a + send({0x25, 0xff}, 0x3c)}});
}

TEST(PageAfterReset, Fires) {
  expect_fires("page-after-reset", {{"a write", one_3733 + reset() + send({0x01, 0xff})},
                                    {"a second reset", one_3733 + reset() + "w1@0x50 0x11 r1\n"},
                                    {"the page is cleared", chip("3733@0x50 reset_page=clear") +
                                                                reset() + send({0x01, 0xff})}});
}

TEST(PageAfterReset, StaysQuiet) {
  expect_quiet("page-after-reset",
               {{"a new select", one_3733 + reset() + set(3, {0x01, 0xff})},
                {"registers of every page", one_3733 + reset() + send({0xf0, 1}) + "r1@0x50\n"},
                {"reserved on every page", one_3733 + reset() + "w1@0x50 0xfc r1\n"},
                {"a probe", one_3733 + reset() + "r1@0x50\n"},
                {"a longer reset read", one_3733 + fetch(3, 0x11, 2)},
                {"power-on", one_3733 + send({0x00, 0xff})},
                {"a power cycle", one_3733 + "fault u1 power-cycle\n" + send({0x00, 0xff})},
                {"a 3235A", one_3235a + send({0x4f, 0}, 0x3c) + send({0x00, 1}, 0x3c)}});
}

std::string sixty_frames(const std::string& bytes) {
  return one_3733 + start() + page(1) + "repeat 60\n" + bytes + "end\n";
}

TEST(RedundantWrites, Fires) {
  const std::string same = sixty_frames("w49@0x50 0x00 0x10+\n");
  expect_fires("redundant-writes", {{"one picture again and again", same}});
  // 59 of the 60 bursts of 50 bytes, and the first select of page 0 with its unlock.
  EXPECT_THAT(words_of("redundant-writes", same), HasSubstr("(2956 of 3048 bytes)"));
}

TEST(RedundantWrites, StaysQuiet) {
  expect_quiet("redundant-writes",
               {{"an animation", sixty_frames("w49@0x50 0x00 0x10+\nw49@0x50 0x00 0x20+\n")},
                {"a set-up that clears a clear chip",
                 one_3733 + fill(0, 0, 24, 0) + fill(1, 0, 192, 0) + fill(2, 0, 192, 0)}});
}

}  // namespace
}  // namespace is31sim::rule_tests
