#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

const std::string master = start(0x41, 0x80, 0x50);
const std::string slave = start(0x81, 0x80, 0x53);
const run_options apart = plain.with([](board_spec& board) { board.chips[1].sync = "other"; });

TEST(SyncTwoMasters, Fires) {
  expect_fires("sync-two-masters", {{"one wire", two_3733s + master + start(0x41, 0x80, 0x53)}});
}

TEST(SyncTwoMasters, StaysQuiet) {
  expect_quiet(
      "sync-two-masters",
      {{"two wires", two_3733s + master + start(0x41, 0x80, 0x53), apart},
       {"one after the other", two_3733s + master + configure(0x01) + start(0x41, 0x80, 0x53)},
       {"one master written twice", one_3733 + master + master}});
}

TEST(SyncOrder, Fires) {
  expect_fires("sync-order",
               {{"the master first", two_3733s + master + slave},
                {"a late capture that shows the change",
                 two_3733s + configure(0, 0x53) + master + slave, plain.late_capture()}});
  EXPECT_THAT(words_of("sync-order", two_3733s + master + slave),
              HasSubstr("u2 is made a SYNC slave after u1"));
}

TEST(SyncOrder, StaysQuiet) {
  expect_quiet("sync-order",
               {{"the slave first", two_3733s + slave + master},
                {"a slave sleeps and wakes",
                 two_3733s + slave + master + configure(0x80, 0x53) + configure(0x81, 0x53)},
                {"another wire's master", two_3733s + master + slave, apart, "sync-no-master"},
                {"a late capture", two_3733s + master + slave, plain.late_capture()}});
}

TEST(SyncNoMaster, Fires) {
  expect_fires(
      "sync-no-master",
      {{"alone at the end", one_3733 + start(0x81)},
       {"the master is 100 ms late", two_3733s + slave + wait("100ms") + master},
       {"the master sleeps alone", two_3733s + slave + master + "pin u1 SDB 0\n"},
       {"the master is reset", two_3733s + slave + master + reset()},
       {"cut short after 100 ms", one_3733 + start(0x81) + wait("100ms"), plain.cut_short()}});
  const std::string master_sleeps = two_3733s + slave + master + configure(0x40) + wait("1s");
  EXPECT_THAT(words_of("sync-no-master", master_sleeps), HasSubstr("its master u1 is shut down"));
  EXPECT_EQ(line_of("sync-no-master", master_sleeps), send({0x00, 0x40}));
}

TEST(SyncNoMaster, StaysQuiet) {
  expect_quiet("sync-no-master",
               {{"the master is 98 ms late", two_3733s + slave + wait("98ms") + master},
                {"both sleep, the master first",
                 two_3733s + slave + master + configure(0x40) + configure(0x80, 0x53) + wait("1s")},
                {"cut short before the master", two_3733s + "w0@0x50\n" + slave, plain.cut_short()},
                {"a late capture that does not show the master",
                 two_3733s + light_one + slave + wait("1s"), plain.late_capture()}});
}

}  // namespace
}  // namespace is31sim::rule_tests
