// Rules about setting a chip up, putting it to sleep, and the board around it.
#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string shining = one_3733 + start() + light_one + wait("10ms");
const std::string power_dip = "fault u1 power-cycle\n";
const std::string sinks_shining = one_3235a + send({0x00, 1}, 0x3c) + send({0x2a, 1}, 0x3c) +
                                  send({0x05, 0x80}, 0x3c) + send({0x25, 0}, 0x3c);

TEST(SetupLost, Fires) {
  const std::string draws = light_one + wait("100ms");
  expect_fires(
      "setup-lost",
      {{"a reset", shining + reset() + draws},
       {"a driver that remembers its page", shining + power_dip + send({0x24, 9}) + wait("100ms")},
       {"only woken", shining + power_dip + configure(1) + draws},
       {"no on/off bits", shining + power_dip + set(3, {0, 1, 0x80}) + draws},
       {"set up too late", shining + power_dip + draws + start()},
       {"before any light", one_3733 + start() + power_dip + draws},
       {"lost while asleep", shining + configure(0) + power_dip + configure(1) + draws},
       {"direct outputs", sinks_shining + power_dip + send({0x05, 9}, 0x3c) +
                              send({0x25, 0}, 0x3c) + wait("100ms")}});
  EXPECT_THAT(words_of("setup-lost", shining + power_dip + configure(1) + draws),
              AllOf(HasSubstr("global current"), Not(HasSubstr("shutdown"))));
}

TEST(SetupLost, StaysQuiet) {
  expect_quiet(
      "setup-lost",
      {{"set up in time", shining + power_dip + light_one + wait("90ms") + start() + wait("1s")},
       {"switched on last",
        shining + reset() + set(3, {0, 1, 0x80}) + light_one + wait("200ms") + switches_on()},
       {"not drawn on", shining + reset() + wait("1s")},
       {"only cleared", shining + reset() + fill(1, 0, 192, 0) + wait("1s")},
       {"asleep", shining + configure(0) + power_dip + light_one + wait("1s") + start()},
       {"dimmed to 0", shining + power_dip + start(1, 0) + light_one + wait("1s")},
       {"the first set-up", one_3733 + reset() + light_one + wait("1s") + start()}});
}

TEST(NeverConfigured, FiresOnlyWithoutTheFunctionPage) {
  const std::string thrice = set(0, {0, 1}) + set(0, {1, 1}) + set(0, {2, 1});
  expect_fires("never-configured", {{"page 0", one_3733 + thrice}});
  expect_quiet(
      "never-configured",
      {{"configured last", one_3733 + thrice + configure(1)},
       {"only cleared", one_3733 + fill(0, 0, 24, 0) + fill(1, 0, 192, 0) + fill(2, 0, 192, 0)},
       {"cut short", one_3733 + thrice, plain.cut_short()},
       {"a late capture", one_3733 + thrice + wait("1s"), plain.late_capture()}});
}

TEST(WrongDevice, Fires) {
  const std::string elsewhere = chip("3733@0x53");
  expect_fires(
      "wrong-device",
      {{"an EEPROM that is busy by the page select", elsewhere + "device 24C02@0x50\n" + page(3),
        plain, "chip-unused"},
       {"as well as the chip", elsewhere + "device 0x50\n" + page(3) + page(3, 0x53)},
       {"the other bus", chip("3733@0x50 bus=1") + "device 0x50 bus=2\non bus 2\n" + page(3), plain,
        "chip-unused"},
       {"the other channel",
        "device TCA9548A@0x70\n" + chip("3733@0x50 via=mux.1") + "device 0x50 via=mux.2\n" +
            send({4}, 0x70) + page(3),
        plain, "chip-unused"}});
}

TEST(WrongDevice, StaysQuiet) {
  const std::string board = chip("3733@0x53") + "device 24C02@0x50\n" + page(3, 0x53);
  expect_quiet("wrong-device",
               {{"an EEPROM's own bytes",
                 board + send({0xfe, 0xc5}) + send({0xff, 1}) + wait("10ms") + send({0xff, 1})}});
}

TEST(ElectricalLimit, Fires) {
  // 840 V / 10k is 84 mA, so GCC 141 gives 46.3 mA.
  expect_fires("electrical-limit",
               {{"a cell", chip("3733@0x50 rext=10k") + start(1, 141) + light_one},
                {"REXT", chip("3235a@0x3c rext=1.9k") + send({0, 1}, 0x3c)},
                {"3.07 mA", one_3733 + "bus pull_up=1.5k\n" + page(0)},
                {"20.9 mA at 1 MHz", one_3733 + "bus 1MHz pull_up=220R\n" + page(0)}});
}

TEST(ElectricalLimit, StaysQuiet) {
  expect_quiet(
      "electrical-limit",
      {{"GCC makes up for it", chip("3733@0x50 rext=10k") + start(1, 140) + light_one},
       {"nothing is lit", chip("3733@0x50 rext=10k") + start(1, 255)},
       {"GCC is not shown", chip("3733@0x50 rext=10k") + light_one, plain.late_capture()},
       {"the least REXT", chip("3235a@0x3c rext=2k") + send({0, 1}, 0x3c)},
       {"2.9 mA", chip("3733@0x50 vcc=3.3V vf=2V") + "bus pull_up=1k\n" + page(0)},
       {"slow at first", one_3733 + "bus pull_up=1k\n" + page(0) + "bus 1MHz\n" + page(0)}});
}

TEST(StalePicture, IsOneThatIsReplacedAtOnce) {
  const std::string asleep = one_3733 + start() + fill(1, 0, 192, 0x80) + configure(0) + wait("1s");
  const std::string cleared = fill(1, 0, 192, 0);
  expect_fires("stale-picture",
               {{"after the usual wait", asleep + configure(1) + wait("10ms") + cleared},
                {"by SDB", asleep + "pin u1 SDB 0\n" + configure(1) + "pin u1 SDB 1\n" + cleared}});
  expect_quiet("stale-picture",
               {{"shown for a while", asleep + configure(1) + wait("50ms") + cleared},
                {"an animation goes on", asleep + configure(1) + fill(1, 0, 192, 0x88)},
                {"one LED changes", asleep + configure(1) + set(1, {0, 0})},
                {"drawn first", asleep + fill(1, 0, 192, 0x80) + configure(1) + cleared},
                {"with no current", asleep + set(3, {1, 0}) + configure(1) + cleared}});
}

TEST(DarkButRunning, NeedsAMinute) {
  const std::string idle = shining + set(1, {0x24, 0});
  expect_fires("dark-but-running", {{"lit again", idle + wait("60s") + light_one},
                                    {"by GCC", shining + set(3, {1, 0}) + wait("60s")}});
  expect_quiet(
      "dark-but-running",
      {{"59 s twice", idle + wait("59s") + light_one + set(1, {0x24, 0}) + wait("59s")},
       {"SDB low", idle + "pin u1 SDB 0\n" + wait("1h")},
       {"breathing", idle + set(2, {0x24, 1}) + configure(3) + send({0x0e, 0}) + wait("1h")},
       {"a late capture", one_3733 + configure(1) + wait("1h"), plain.late_capture()}});
}

TEST(Triggers, WantTheirValueAndARest) {
  expect_fires("trigger-not-zero", {{"the breath update", one_3733 + set(3, {0x0e, 1})}});
  expect_quiet("trigger-not-zero", {{"zero", sinks_shining}});
  expect_fires("write-after-reset", {{"100 us", one_3733 + reset() + wait("100us") + page(0)}});
  expect_quiet("write-after-reset", {{"200 us", one_3733 + reset() + wait("200us") + page(0)},
                                     {"a power cycle", shining + power_dip + start()}});
}

TEST(Reset, OnTheWrongPageIsWordedSo) {
  for (const int number : {0, 1, 2}) {
    EXPECT_THAT(words_of("read-of-write-only", one_3733 + fetch(number, 0x11, 1)),
                AllOf(HasSubstr("a reset on the wrong page"), HasSubstr("Select page 3")));
  }
  EXPECT_THAT(words_of("read-of-write-only", one_3733 + fetch(0, 0x10, 2)),
              Not(HasSubstr("reset")));
}

TEST(UpdateMissing, FiresForAChangeThatWaitsLong) {
  const std::string change = send({0x05, 0}, 0x3c);
  const std::string undo = send({0x05, 0x80}, 0x3c);
  const std::string update = send({0x25, 0}, 0x3c);
  expect_fires("update-missing", {{"a second late", sinks_shining + change + wait("1s") + update},
                                  {"taken back", sinks_shining + change + wait("100ms") + undo},
                                  {"a quick blink", sinks_shining + "repeat 3\n" + change +
                                                        wait("20ms") + undo + "end\n"}});
  expect_quiet("update-missing",
               {{"prepared early", sinks_shining + change + wait("500ms") + update},
                {"asleep", sinks_shining + send({0, 0}, 0x3c) + change + wait("9s") + update},
                {"only a dark output's switch",
                 sinks_shining + send({0x2b, 1}, 0x3c) + wait("9s") + update}});
}

}  // namespace
}  // namespace is31sim::rule_tests
