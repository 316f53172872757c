#include <gmock/gmock.h>

#include <algorithm>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/terminal.h"
#include "testbench/tests/support/command.h"

namespace is31sim::report {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

run_result result_with(int chips, part id = part::is31fl3733) {
  run_result result;
  result.name = "demo.i2c";
  result.passed = true;
  result.time = 250ms;
  result.traffic.transactions = 12;
  result.traffic.bytes = 431;
  result.traffic.busy = 10ms;
  result.buses = {{{}, result.traffic, 400e3}};
  for (int index = 0; index < chips; ++index) {
    chip_spec& spec = result.board.chips.emplace_back();
    spec.id = id;
    spec.address = 0x50 + index;
    spec.name = "u" + std::to_string(index + 1);
    chip_result& chip = result.chips.emplace_back();
    chip.state = power_state::running;
    for (int led = 0; led < model::info(id).led_count(); ++led) {
      chip.leds.emplace_back().name = model::led_name(model::info(id), led);
      chip.leds.back().why_dark = "the PWM value is 0";
    }
  }
  return result;
}

void light(run_result& result, int chip, int led, double milliamps) {
  result.chips[chip].leds[led].final_ma = milliamps;
  result.chips[chip].leds[led].why_dark.clear();
}

finding_result& add_finding(run_result& result, const char* rule, int chip) {
  finding_result& found = result.findings.emplace_back();
  found.finding = {rules::find_rule(rule), chip,      {}, {}, 2ms, 0, {}, 3,
                   "What happened.",       "Do this."};
  found.where = {{"driver.c", 7}, {"main.c", 20}};
  return found;
}

std::string plain(const run_result& result) { return terminal_summary(result, {}); }

std::string coloured(const run_result& result) {
  terminal_options options;
  options.colour = true;
  return terminal_summary(result, options);
}

std::string without_escapes(std::string shown) {
  for (auto at = shown.find('\033'); at != std::string::npos; at = shown.find('\033', at)) {
    shown.erase(at, shown.find('m', at) - at + 1);
  }
  return shown;
}

TEST(Summary, FitsOneScreenForEveryPartAndNumberOfChips) {
  for (const model::part_info& part : model::all_parts()) {
    for (const int chips : {1, 2, 3, 4, 5, 8, 9, 16, 20}) {
      run_result result = result_with(chips, part.id);
      light(result, chips - 1, 0, 2);
      for (const std::string& summary : {plain(result), without_escapes(coloured(result))}) {
        EXPECT_LE(std::count(summary.begin(), summary.end(), '\n'), 30) << summary;
        for (std::string_view rest = summary; !rest.empty();
             rest.remove_prefix(rest.find('\n') + 1)) {
          ASSERT_LE(text_width(rest.substr(0, rest.find('\n'))), 80U) << summary;
        }
      }
    }
  }
}

TEST(Summary, DrawsEachLedInItsPlace) {
  run_result result = result_with(1, part::is32fl3738);
  light(result, 0, 8 + 2, 10);
  light(result, 0, 8 + 7, 0.001);
  result.chips[0].leds[8].final_ma = 10;  // shorted: it draws, and is dark
  EXPECT_THAT(plain(result), AllOf(HasSubstr("SW1   . . . . . . . .\nSW2   . . @ . . . . -\n"),
                                   HasSubstr("2 of 48 lit"), Not(HasSubstr("\033"))));
}

TEST(Summary, MixesTheColoursOfALayoutsPixels) {
  run_result result = result_with(1);
  result.board.colours = {{"red", {}, 0xFF0000}, {"green", {}, 0x00FF00}};
  result.board.chips[0].led_colours.assign(192, 0);
  result.board.chips[0].led_colours[1] = 1;
  result.board.pixels = {{"A", 0, 0, 1, 1, {{0, 0}, {0, 1}}}, {"B", 1, 1, 2, 1, {{0, 2}}}};
  light(result, 0, 0, 1);
  light(result, 0, 1, 1);
  EXPECT_THAT(plain(result), HasSubstr("\n@@@\n    .......\n"));
  EXPECT_THAT(coloured(result), HasSubstr("\033[38;5;226m"));  // xterm's pure yellow
}

TEST(Summary, SaysInTheVerdictThatNoLedEverLit) {
  run_result result = result_with(1);
  result.passed = true;
  EXPECT_THAT(plain(result), HasSubstr("PASSED  no findings, no LED ever lit\n"));
  result.traffic.first_light = picoseconds{1};
  EXPECT_THAT(plain(result), HasSubstr("PASSED  no findings\n"));
}

TEST(Summary, SaysAtMostOfABound) {
  run_result result = result_with(2);
  EXPECT_THAT(plain(result), Not(HasSubstr("at most")));
  result.supply.max_is_bound = true;
  EXPECT_THAT(plain(result), HasSubstr("highest at most 0 mA, peak 0 mA"));
  result.supply.peak_is_bound = true;
  EXPECT_THAT(plain(result), HasSubstr("peak at most 0 mA"));
}

TEST(Summary, SaysWhichSettingsWereDefaults) {
  run_result result = result_with(2);
  result.board.chips[1].config.rext_ohms = 27e3;
  result.board.chips[0].config.vcc_volts = result.board.chips[1].config.vcc_volts = 3.3;
  EXPECT_THAT(plain(result),
              HasSubstr("REXT 20 kΩ (default) on u1, 27 kΩ on u2; VCC 3.3 V; Vf 3 V (default)"));
}

TEST(Summary, SaysWhereATypicalValueStoodInForAMaximum) {
  run_result with_gaps = result_with(1, part::is31fl3235a);
  EXPECT_THAT(plain(with_gaps), Not(HasSubstr("stand in")));
  with_gaps.current = current_corner::maximum;
  EXPECT_THAT(plain(with_gaps), AllOf(HasSubstr("stand in"), HasSubstr("running")));

  run_result without = result_with(1, part::is31fl3733b);
  without.current = current_corner::maximum;
  EXPECT_THAT(plain(without), Not(HasSubstr("stand in")));
}

TEST(Summary, LeavesCpuTimeToAUsersOwnPlatform) {
  run_result result = result_with(1);
  result.from_monitor = true;
  EXPECT_THAT(plain(result), AllOf(Not(HasSubstr("CPU time")), Not(HasSubstr("--overhead"))));
}

TEST(Summary, OwnsUpToWhatItAssumed) {
  run_result result = result_with(1);
  EXPECT_THAT(plain(result), AllOf(HasSubstr("CPU time is not simulated (see --overhead)"),
                                   Not(HasSubstr("clock assumed"))));
  result.buses[0].clock_assumed = true;
  result.assumptions = {"GCC is 255"};
  result.ending = run_ending::time_limit;
  EXPECT_THAT(plain(result), AllOf(HasSubstr("400 kHz (clock assumed)"), HasSubstr("GCC is 255"),
                                   HasSubstr("Stopped at the time limit, 250 ms")));
}

TEST(Summary, GroupsDarkLedsByTheirReason) {
  run_result result = result_with(1);
  for (const int led : {3, 4, 5, 6}) {
    result.chips[0].leds[led].has_brightness = true;
    result.chips[0].leds[led].why_dark = led == 6 ? "the LED is open" : "the on/off bit is 0";
  }
  EXPECT_THAT(plain(result),
              AllOf(HasSubstr("u1 SW1.CS4 and 2 more: the on/off bit is 0\n"),
                    HasSubstr("u1 SW1.CS7: the LED is open\n"), Not(HasSubstr("PWM value"))));
}

TEST(Summary, GivesAFindingItsPlaceTimeAndMend) {
  run_result result = result_with(1);
  EXPECT_EQ(finding_text(result, add_finding(result, "page-locked", 0)),
            "driver.c:7: error: page-locked (u1, at 2 ms, 3 times)\n"
            "  called from main.c:20\n"
            "  What happened.\n"
            "  Fix: Do this.\n");
}

TEST(Summary, FoldsOneFindingOnManyChips) {
  run_result result = result_with(16);
  result.passed = false;
  for (int chip = 0; chip < 16; ++chip) {
    add_finding(result, "page-locked", chip);
  }
  EXPECT_THAT(plain(result),
              AllOf(HasSubstr("15 more like it (u2, u3,"), Not(HasSubstr("page-locked (u2")),
                    HasSubstr("FAILED  16 errors")));
}

TEST(Summary, NeedsNoChip) {
  EXPECT_THAT(plain(result_with(0)), AllOf(HasSubstr("12 transactions, 431 bytes, load 4.0 %"),
                                           Not(HasSubstr("Supply")), HasSubstr("PASSED")));
}

TEST(Summary, LetsNoUsersTextCommandTheTerminal) {
  const std::string hostile = "a\033]0;b\a\r\xff";
  run_result result = result_with(1);
  result.name = result.board.chips[0].name = result.ending_detail = hostile;
  result.ending = run_ending::program_failed;
  result.remarks = result.assumptions = {hostile};
  result.expectations = {{{hostile, 1}, false, hostile}};
  finding_result& found = add_finding(result, "page-locked", 0);
  found.where = {{hostile, 1}, {hostile, 2}};
  found.finding.what = found.finding.fix = hostile;
  const std::string summary = terminal_summary(result, {false, hostile, hostile, hostile});
  EXPECT_EQ(summary.find_first_of("\033\a\r\xff"), std::string::npos) << summary;
}

TEST(Summary, QuotesPathsSoThatAShellReadsThemBack) {
  const tests::sandbox box;
  for (const std::string path : {"a.vcd", "my run.vcd", "it's $HOME *.vcd", "é\n'\\.vcd"}) {
    EXPECT_EQ(box.run("printf %s " + shell_path(path)).out, path);
  }
  EXPECT_EQ(shell_path("-x.vcd"), "./-x.vcd");
}

}  // namespace
}  // namespace is31sim::report
