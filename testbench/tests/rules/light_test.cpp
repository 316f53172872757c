#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

const std::string direct_running = one_3235a + send({0x00, 0x01}, 0x3c);
const std::string direct_on = send({0x2a, 0x01}, 0x3c);
const std::string direct_pwm = send({0x05, 0x80}, 0x3c);
const std::string direct_update = send({0x25, 0x00}, 0x3c);
const std::string direct_lit = direct_running + direct_on + direct_pwm + direct_update;
const std::string running = set(3, {0x00, 0x01, 0x80});

TEST(NeverEnabled, Fires) {
  expect_fires(
      "never-enabled",
      {{"no SSD", one_3733 + start(0x00) + light_one},
       {"no GCC", one_3733 + start(0x01, 0) + light_one},
       {"SDB low", one_3733 + "pin u1 SDB 0\n" + start() + light_one},
       {"enabled before its reset", one_3733 + running + reset() + switches_on() + light_one},
       {"reset, and never enabled", one_3733 + switches_on() + light_one + reset()},
       {"a 3235A", one_3235a + direct_on + direct_pwm + direct_update},
       {"a late capture that shows GCC at 0", one_3733 + start(0x01, 0) + light_one + wait("100ms"),
        plain.late_capture()}});
}

TEST(NeverEnabled, StaysQuiet) {
  expect_quiet("never-enabled",
               {{"enabled last", one_3733 + light_one + wait("1s") + start()},
                {"only cleared", one_3733 + fill(1, 0, 192, 0)},
                {"asleep at the end", one_3733 + start() + light_one + configure(0x00)},
                {"faded out by GCC", one_3733 + start() + light_one + set(3, {0x01, 0})},
                {"reset at the end", one_3733 + start() + light_one + reset()},
                {"enabled after a reset", one_3733 + light_one + reset() + start()},
                {"a power cycle", one_3733 + start() + "fault u1 power-cycle\n" + light_one},
                {"cut short in the set-up", one_3733 + light_one + wait("99ms"), plain.cut_short()},
                {"a late capture that goes to sleep",
                 one_3733 + light_one + set(3, {0, 0, 0}) + wait("1s"), plain.late_capture()}});
}

TEST(NeverEnabled, NamesEachCauseAndPointsAtTheBrightness) {
  EXPECT_THAT(words_of("never-enabled", one_3733 + light_one),
              HasSubstr("(SSD stays 0), and the global current (GCC) stays 0"));
  EXPECT_THAT(words_of("never-enabled", one_3733 + "pin u1 SDB 0\n" + start() + light_one),
              HasSubstr("Drive SDB high"));
  EXPECT_EQ(line_of("never-enabled", one_3733 + light_one + switches_on()), send({0x24, 0xb5}));
}

TEST(LedSwitchedOff, Fires) {
  expect_fires("led-switched-off",
               {{"no page 0", one_3733 + running + light_one},
                {"its neighbour's bit", one_3733 + running + set(0, {0x04, 0x08}) + light_one},
                {"all have brightness, and none is on", one_3733 + running + fill(1, 0, 192, 0x40)},
                {"all but one have brightness",
                 one_3733 + running + fill(1, 0, 191, 0x40) + set(0, {0x00, 0x01})},
                {"all have brightness in turn, and half are on",
                 one_3733 + running + fill(0, 0, 12, 0xff) + fill(1, 0, 96, 9) + fill(1, 0, 96, 0) +
                     fill(1, 96, 96, 9)},
                {"an engine", one_3733 + set(3, {0x00, 0x03, 0x80}) + set(2, {0x00, 0x01})},
                {"a 3235A", direct_running + direct_pwm + direct_update}});
  const std::string second_is_off =
      one_3733 + running + set(0, {0x00, 0x01}) + set(1, {0x00, 9}) + light_one + running;
  EXPECT_EQ(line_of("led-switched-off", second_is_off), send({0x24, 0xb5}));
  EXPECT_THAT(words_of("led-switched-off", second_is_off), HasSubstr("bit 4 of 04h for SW3.CS5"));
}

TEST(LedSwitchedOff, StaysQuiet) {
  expect_quiet(
      "led-switched-off",
      {{"switched on later", one_3733 + running + light_one + set(0, {0x04, 0x10})},
       {"switched off again", one_3733 + start() + light_one + fill(0, 0, 24, 0)},
       {"drawing with the bits", one_3737 + running + fill(1, 0, 192, 0x40) + set(0, {0x00, 0x01})},
       {"drawing with the bits, and cleared afterwards",
        one_3733 + running + fill(1, 0, 192, 0x40) + set(0, {0x00, 0x01}) + fill(1, 0, 192, 0)},
       {"one of a 3738's four bits", one_3738 + running + set(0, {0x02, 0x02}) + set(1, {0x00, 9})},
       {"cut short in the set-up", one_3733 + running + light_one, plain.cut_short()},
       {"a late capture", one_3733 + light_one + wait("1s"), plain.late_capture()}});
}

TEST(NeverLit, Fires) {
  const run_options program = plain.whole_program();
  expect_fires("never-lit",
               {{"nothing drawn", one_3733 + start(), program},
                {"a finding that does not explain it", one_3733 + start(0x11) + wait("100ms"),
                 program.cut_short(), "reserved-bits"}});
  EXPECT_THAT(
      words_of("never-lit",
               direct_running + send({0x4a, 1}, 0x3c) + direct_on + direct_pwm + direct_update,
               program),
      HasSubstr("OUT1 has brightness, but every output is turned off"));
}

TEST(NeverLit, StaysQuiet) {
  const run_options program = plain.whole_program();
  expect_quiet("never-lit",
               {{"a scenario", one_3733 + start()},
                {"lit for a while", one_3733 + start() + light_one + set(1, {0x24, 0}), program},
                {"never enabled", one_3733 + switches_on(), program},
                {"explained", one_3733 + running + light_one, program, "led-switched-off"},
                {"cut short in the set-up", one_3733 + start(), program.cut_short()}});
}

TEST(UpdateMissing, Fires) {
  const std::string new_pwm = send({0x05, 0xff}, 0x3c);
  expect_fires("update-missing",
               {{"a PWM byte", direct_lit + new_pwm},
                {"a control byte", direct_lit + send({0x2a, 0x03}, 0x3c)},
                {"cut short after 100 ms of frames",
                 direct_lit + "repeat 6\n" + new_pwm + send({0x05, 1}, 0x3c) + "wait 20ms\nend\n",
                 plain.cut_short()}});
  EXPECT_EQ(line_of("update-missing", direct_lit + new_pwm + direct_on), new_pwm);
}

TEST(UpdateMissing, StaysQuiet) {
  const std::string new_pwm = send({0x05, 0xff}, 0x3c);
  expect_quiet(
      "update-missing",
      {{"the same value again", direct_lit + direct_pwm},
       {"changed back", direct_lit + new_pwm + direct_pwm},
       {"a reset", direct_lit + new_pwm + send({0x4f, 0}, 0x3c)},
       {"cut short long after a change that was taken back",
        direct_lit + new_pwm + direct_pwm + wait("1s") + new_pwm, plain.cut_short()},
       {"cut short just after a change", direct_lit + wait("1s") + new_pwm, plain.cut_short()}});
}

std::string quad(int page_number, int a, int b, int c, int d) {
  return set(page_number, {0x00, a, b}) + send({0x10, c, d});
}

TEST(LedSplit, Fires) {
  const std::string lit = one_3738 + start() + quad(1, 9, 9, 9, 9);
  const std::string one_cell = one_3738 + start() + quad(1, 0, 0, 0, 2);
  expect_fires("led-split",
               {{"one PWM byte", one_cell},
                {"one row of on/off bits", lit + set(0, {0x02, 0xfc})},
                {"one mode", lit + configure(0x03) + quad(2, 1, 0, 0, 0)},
                {"cut short after 100 ms", one_cell + wait("100ms"), plain.cut_short()}});
  EXPECT_EQ(line_of("led-split", one_cell + running), send({0x10, 0, 2}));
  EXPECT_THAT(words_of("led-split", one_cell), HasSubstr("00h, 01h, 10h and 11h"));
}

TEST(LedSplit, StaysQuiet) {
  const std::string ready = one_3738 + start();
  expect_quiet(
      "led-split",
      {{"the lowest fine level", ready + quad(1, 1, 0, 0, 0)},
       {"a fine level", ready + quad(1, 2, 1, 1, 1)},
       {"three cells", ready + quad(1, 0x80, 0x80, 0x80, 0)},
       {"fixed later", ready + quad(1, 9, 0, 0, 0) + wait("1s") + quad(1, 9, 9, 9, 9)},
       {"dark", ready + set(0, {0x02, 0xfc})},
       {"asleep", ready + quad(1, 9, 0, 0, 0) + configure(0x00)},
       {"cut short between the cells", ready + wait("1s") + set(1, {0x00, 9}), plain.cut_short()},
       {"a late capture", ready + set(1, {0x00, 9}) + wait("1s"), plain.late_capture()}});
}

// SW3.CS5 has this colour, and SW1.CS1 the default one.
run_options fitted_with(int colour) {
  return plain.with([colour](board_spec& board) {
    board.colours = {{"blue", 3.1, std::nullopt}};
    board.chips[0].led_colours.assign(192, default_colour);
    board.chips[0].led_colours[2 * 16 + 4] = colour;
  });
}

TEST(LedNotPopulated, Fires) {
  const run_options gap = fitted_with(empty_position);
  expect_fires("led-not-populated",
               {{"a PWM byte", one_3733 + start() + light_one, gap},
                {"enabled afterwards", one_3733 + light_one + start(), gap},
                {"switched on afterwards", one_3733 + running + light_one + switches_on(), gap},
                {"an engine", one_3733 + start(0x03) + set(2, {0x24, 1}), gap}});
}

TEST(LedNotPopulated, StaysQuiet) {
  const run_options gap = fitted_with(empty_position);
  expect_quiet(
      "led-not-populated",
      {{"a fill", one_3733 + start() + fill(1, 0, 192, 0x40), gap},
       {"a fill before the set-up", one_3733 + fill(1, 0, 192, 0x40) + start(), gap},
       {"its switch is off", one_3733 + running + light_one, gap},
       {"cleared before the set-up", one_3733 + light_one + set(1, {0x24, 0}) + start(), gap},
       {"a late capture", one_3733 + light_one, gap.late_capture()}});
}

TEST(LowHeadroom, Fires) {
  run_options worst;
  worst.settings.current = current_corner::maximum;
  const std::string lit = start() + light_one;
  expect_fires("low-headroom",
               {{"440 of 450 mV", chip("3733@0x50 vcc=3.3V vf=2.86V") + lit},
                {"590 of at most 600 mV", chip("3733@0x50 vcc=3.3V vf=2.71V") + lit, worst},
                {"390 of 400 mV", chip("3737@0x50 vcc=3.3V vf=2.91V") + lit},
                {"nothing is lit", chip("3733@0x50 vcc=3.3V vf=3.1V") + start()},
                {"only the other colour is lit",
                 chip("3733@0x50 vcc=3.3V vf=2V") + start() + set(1, {0x00, 9}), fitted_with(0)},
                {"one colour", chip("3733@0x50 vcc=3.3V vf=2V") + lit, fitted_with(0)},
                {"a fill", chip("3733@0x50 vcc=3.3V vf=2V") + start() + fill(1, 0, 192, 9),
                 fitted_with(0)}});
  EXPECT_EQ(line_of("low-headroom", chip("3733@0x50 vcc=3.3V") + lit), send({0x24, 0xb5}));
}

TEST(LowHeadroom, StaysQuiet) {
  expect_quiet("low-headroom",
               {{"450 of 450 mV", chip("3733@0x50 vcc=3.3V vf=2.85V") + start() + light_one},
                {"400 of 400 mV", chip("3737@0x50 vcc=3.3V vf=2.9V") + start() + light_one},
                {"only empty positions lack it",
                 chip("3733@0x50 vcc=3.3V") + "leds u1 SW4-12.* empty\nleds u1 SW1-3.* vf=2V\n" +
                     start() + light_one}});
}

TEST(AudiblePwm, Fires) {
  expect_fires("audible-pwm",
               {{"a B part", one_3733b + start() + light_one}, {"a 3235A", direct_lit}});
}

TEST(AudiblePwm, StaysQuiet) {
  expect_quiet("audible-pwm", {{"26.7 kHz", one_3733b + start(0x11) + light_one},
                               {"22 kHz, set last", direct_lit + send({0x4b, 1}, 0x3c)},
                               {"a part with no choice", one_3733 + start() + light_one},
                               {"dark", one_3733b + start()}});
}

TEST(NoDeghost, Fires) { expect_fires("no-deghost", {{"lit", one_3733 + start() + light_one}}); }

TEST(NoDeghost, StaysQuiet) {
  expect_quiet("no-deghost",
               {{"resistors", one_3733 + start() + light_one + set(3, {0x0f, 7, 7})},
                {"dark", one_3733 + start()},
                {"a 3235A", direct_lit},
                {"a late capture", one_3733 + light_one + wait("1s"), plain.late_capture()}});
}

TEST(Darkness, GivesTheFirstConditionThatFails) {
  const auto why = [](const std::string& scenario, int led = 2 * 16 + 4) {
    return play(scenario).chips[0].leds[led].why_dark;
  };
  const std::string lit = one_3733 + start() + light_one;
  const std::string breathes = one_3733 + start() + set(2, {0x24, 1}) + set(3, {0x05, 1});
  EXPECT_EQ(why(lit), "");
  EXPECT_THAT(why(one_3733 + light_one + "pin u1 SDB 0\n"), HasSubstr("SDB is low"));
  EXPECT_THAT(why(one_3733 + light_one), HasSubstr("SSD is 0"));
  EXPECT_THAT(why(lit + configure(0x81)), HasSubstr("no running master"));
  EXPECT_THAT(why(one_3733 + configure(0x01) + light_one), HasSubstr("(GCC) is 0"));
  EXPECT_THAT(why(one_3733 + running + light_one), HasSubstr("on/off bit is 0"));
  EXPECT_THAT(why(one_3733 + start()), HasSubstr("PWM value is 0"));
  EXPECT_THAT(why(lit + "fault u1 SW3.CS5 open\n"), HasSubstr("is open"));
  EXPECT_THAT(why(lit + "fault u1 SW3.CS5 short\n"), HasSubstr("is shorted"));
  EXPECT_THAT(why(breathes), HasSubstr("B_EN is 0"));
  EXPECT_THAT(why(breathes + configure(0x03) + send({0x0e, 0}) + wait("1s")),
              HasSubstr("ended dark"));
  EXPECT_THAT(why(direct_running + direct_on + direct_pwm, 0), HasSubstr("25h"));
}

}  // namespace
}  // namespace is31sim::rule_tests
