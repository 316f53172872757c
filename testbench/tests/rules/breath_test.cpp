#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

const std::string give_led = set(2, {0x00, 0x01});
// All four times 0.84 s, and one loop from T1: it ends after 2.52 s, or 2.756 s on a slow 3733.
const std::string timing = set(3, {0x02, 0x46, 0x46, 0x00, 0x01});
const std::string no_off_time = set(3, {0x02, 0x46, 0x40, 0x00, 0x00});
const std::string enable = configure(0x03);
const std::string update = set(3, {0x0e, 0x00});
const std::string ready = one_3733 + start() + give_led;
const std::string breathing = ready + timing + enable + update;

TEST(BreathNotEnabled, Fires) {
  expect_fires("breath-not-enabled",
               {{"no B_EN", ready + timing + update},
                {"cut short after 100 ms", ready + wait("100ms"), plain.cut_short()}});
  EXPECT_EQ(line_of("breath-not-enabled", ready + timing + update), send({0x00, 0x01}));
}

TEST(BreathNotEnabled, StaysQuiet) {
  expect_quiet("breath-not-enabled",
               {{"enabled and later disabled", breathing + configure(0x01)},
                {"modes cleared", one_3733 + start() + fill(2, 0, 192, 0)},
                {"cut short in the set-up", ready + wait("99ms"), plain.cut_short()},
                {"a late capture", one_3733 + give_led + wait("1s"), plain.late_capture()}});
}

TEST(BreathNotUpdated, Fires) {
  const std::string new_timing = set(3, {0x02, 0x66});
  expect_fires("breath-not-updated",
               {{"no 0Eh", ready + timing + enable},
                {"0Eh before the timing", ready + update + timing + enable},
                {"new timing while it runs", breathing + new_timing},
                {"the LED comes last", one_3733 + start() + timing + enable + give_led},
                {"stopped later", ready + timing + enable + wait("1s") + configure(0x01)},
                {"reset later", ready + timing + enable + wait("1s") + reset()}});
  EXPECT_EQ(line_of("breath-not-updated", breathing + new_timing + enable), send({0x02, 0x66}));
}

TEST(BreathNotUpdated, StaysQuiet) {
  expect_quiet(
      "breath-not-updated",
      {{"the documented order", breathing},
       {"0Eh first", ready + timing + update + enable},
       {"0Eh much later", ready + timing + enable + wait("1s") + update},
       {"the power-on timing", ready + enable},
       {"the same timing again", breathing + timing},
       {"an engine that no LED uses", breathing + set(3, {0x06, 0x46})},
       {"timing for the next time, after the end", breathing + wait("3s") + set(3, {0x02, 0x66})},
       {"cut short before 0Eh", ready + timing + enable, plain.cut_short()},
       {"a power cycle", ready + timing + enable + wait("1s") + "fault u1 power-cycle\n"},
       {"a late capture", ready + timing + enable + wait("1s"), plain.late_capture()}});
}

const std::string ready_at_26khz = one_3733b + start(0x11) + give_led;
const std::string enable_at_26khz = configure(0x13);

TEST(BreathT4Zero, Fires) {
  expect_fires("breath-t4-zero",
               {{"the documented order", ready_at_26khz + no_off_time + enable_at_26khz + update},
                {"0Eh first", ready_at_26khz + no_off_time + update + enable_at_26khz},
                {"the LED comes last",
                 one_3733b + start(0x11) + no_off_time + enable_at_26khz + update + give_led},
                {"the frequency comes last",
                 one_3733b + start() + give_led + no_off_time + enable + update + enable_at_26khz},
                {"0Eh with the power-on timing", ready_at_26khz + enable_at_26khz + update},
                {"cut short at once", ready_at_26khz + no_off_time + enable_at_26khz + update,
                 plain.cut_short()}});
}

TEST(BreathT4Zero, StaysQuiet) {
  const std::string running = ready_at_26khz + timing + enable_at_26khz + update;
  expect_quiet("breath-t4-zero",
               {{"zeros between B_EN and 0Eh, and in the unused engines", running},
                {"at 8.4 kHz", one_3733b + start() + give_led + no_off_time + enable + update},
                {"no LED", one_3733b + start(0x11) + no_off_time + enable_at_26khz + update},
                {"no 0Eh at all", ready_at_26khz + enable_at_26khz + wait("1s")},
                {"a second engine, its LED first",
                 running + set(2, {0x01, 0x02}) + set(3, {0x06, 0x46, 0x46}) + update},
                {"a late capture that does not show T4",
                 ready_at_26khz + enable_at_26khz + update + wait("1s"), plain.late_capture()}});
}

TEST(BreathStartOrder, Fires) {
  expect_fires("breath-start-order",
               {{"0Eh first", ready + timing + update + enable},
                {"B_EN not cleared", breathing + set(3, {0x02, 0x66}) + update}});
}

TEST(BreathStartOrder, StaysQuiet) {
  expect_quiet("breath-start-order",
               {{"the documented order, twice",
                 breathing + set(3, {0x02, 0x66}) + configure(0x01) + enable + update},
                {"page 3 cleared beforehand",
                 one_3733 + fill(3, 0, 17, 0) + start() + give_led + timing + enable + update}});
}

const std::string with_interrupt = ready + send({0xf0, 0x04}) + timing + enable + update;
const std::string read_status = "w1@0x50 0xf1 r1\n";

TEST(TightWait, FiresForABreath) {
  expect_fires("tight-wait",
               {{"the modes changed", breathing + wait("2.6s") + set(2, {0x00, 0x00})},
                {"F1h read once", with_interrupt + wait("2.75s") + read_status}});
  EXPECT_THAT(words_of("tight-wait", with_interrupt + wait("2.6s") + read_status),
              HasSubstr("breathing for 156."));
}

TEST(TightWait, StaysQuietForABreath) {
  expect_quiet("tight-wait",
               {{"long enough", with_interrupt + wait("2.76s") + read_status},
                {"stopped early on purpose", breathing + wait("1s") + configure(0x01)},
                {"told by INTB", with_interrupt + "expect u1 INTB 0 within 3s\n" + read_status},
                {"polled", with_interrupt + "repeat 13\nwait 200ms\n" + read_status + "end\n"}});
}

}  // namespace
}  // namespace is31sim::rule_tests
