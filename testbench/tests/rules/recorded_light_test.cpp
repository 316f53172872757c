// What the recordings of real drivers light. The values are those that each header asks for.
#include <gmock/gmock.h>

#include <map>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using pwm_by_led = std::map<std::string, int>;

// LEDs of a second chip have "u2." in front.
pwm_by_led lit_leds(const run_result& result) {
  pwm_by_led lit;
  for (std::size_t chip = 0; chip < result.chips.size(); ++chip) {
    for (const led_result& led : result.chips[chip].leds) {
      if (led.final_ma > 0) {
        lit[(chip == 0 ? "" : "u2.") + led.name] = led.pwm;
      }
    }
  }
  return lit;
}

std::string led_at_pins(int sw, int cs) {
  return "SW" + std::to_string(sw) + ".CS" + std::to_string(cs);
}

void fill_block(pwm_by_led& leds, int first_sw, int last_sw, int first_cs, int pwm) {
  for (int sw = first_sw; sw <= last_sw; ++sw) {
    for (int cs = first_cs; cs <= 16; ++cs) {
      leds[led_at_pins(sw, cs)] = pwm;
    }
  }
}

void expect_light(const std::string& name, const pwm_by_led& leds, double first_led_ma = 0) {
  SCOPED_TRACE(name);
  const run_result result = play(recording(name));
  EXPECT_EQ(lit_leds(result), leds);
  if (first_led_ma > 0) {
    EXPECT_NEAR(result.chips[0].leds[0].final_ma, first_led_ma, first_led_ma * 1e-3);
  }
}

TEST(RecordedLight, OfQmk) {
  const auto asked = [](const std::string& second_chip) {
    pwm_by_led leds{{"SW1.CS1", 255}, {"SW5.CS8", 128}};
    for (int colour = 0; colour < 3; ++colour) {
      leds[second_chip + led_at_pins(7 + colour, 9)] = 10 * (colour + 1);
      leds[second_chip + led_at_pins(10 + colour, 16)] = 255;
    }
    return leds;
  };
  expect_light("qmk-3733", asked(""), 3.268);
  expect_light("qmk-dual-3733b", asked("u2."), 3.247);
}

TEST(RecordedLight, OfZephyrDependsOnThePageSurvivingAReset) {
  pwm_by_led leds{{"SW1.CS1", 127}, {"SW3.CS4", 255}};
  fill_block(leds, 1, 6, 9, 255);
  fill_block(leds, 7, 12, 1, 255);
  leds.erase("SW12.CS16");
  expect_light("zephyr-3733", leds);

  std::string scenario = recording("zephyr-3733");
  scenario.insert(scenario.find("rext=20k"), "reset_page=clear ");
  EXPECT_THAT(lit_leds(play(scenario)), ::testing::IsEmpty());
}

TEST(RecordedLight, OfTheTwoBreathingLibraries) {
  pwm_by_led all;
  fill_block(all, 1, 12, 1, 128);
  expect_light("neilenns-3733b", all, 0.817);

  // The breathing row has no PWM, and is still in its first T4 when the recording ends.
  pwm_by_led leds{{"SW3.CS2", 255}};
  fill_block(leds, 8, 8, 1, 55);
  expect_light("kkostyan-3733", leds);
  fill_block(leds, 12, 12, 1, 0);
  EXPECT_EQ(lit_leds(play(recording("kkostyan-3733") + "wait 2s\n")), leds);
}

TEST(RecordedLight, OfSomebox) {
  expect_light("somebox-3737", {{"SW1.CS1", 255},
                                {"SW1.CS12", 200},
                                {"SW3.CS6", 60},
                                {"SW3.CS7", 70},
                                {"SW6.CS7", 128},
                                {"SW7.CS4", 90},
                                {"SW12.CS1", 40},
                                {"SW12.CS12", 30}});
  expect_light("somebox-addrvcc-3733", {});

  // Its 3737B class ignores the gap: columns 7 and 8 are lost, and the rest move two to the left.
  pwm_by_led diagonals;
  for (int sw = 1; sw <= 12; ++sw) {
    for (const int asked : {sw, 13 - sw}) {
      if (asked != 7 && asked != 8) {
        diagonals[led_at_pins(sw, asked > 8 ? asked - 2 : asked)] = 192;
      }
    }
  }
  expect_light("somebox-3737b", diagonals);
}

TEST(RecordedLight, OfA3738WrittenInOneCellOfFour) {
  expect_light(
      "pigatron-3738",
      {{"SW1.CS1", 255 / 4}, {"SW2.CS2", 51 / 4}, {"SW3.CS5", 127 / 4}, {"SW6.CS8", 255 / 4}},
      3.268);
}

TEST(RecordedLight, OfA3235A) {
  expect_light("cmerrill-3235a",
               {{"OUT1", 127}, {"OUT13", 10}, {"OUT14", 20}, {"OUT15", 30}, {"OUT28", 255}}, 11.43);
  EXPECT_NEAR(play(recording("cmerrill-3235a")).chips[0].leds[27].final_ma, 11.48, 0.01);
}

}  // namespace
}  // namespace is31sim::rule_tests
