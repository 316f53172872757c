// The switch and the EEPROMs, against their datasheets.
#include <fmt/format.h>

#include "testbench/tests/scenario/playing.h"
#include "testbench/tests/support/command.h"

namespace is31sim::scenario {
namespace {

const std::string with_switch = "device TCA9548A@0x70\n";
const std::string two_behind_switch =
    with_switch + "chip 3733@0x50 via=mux.0\nchip 3733@0x50 via=mux.1\n";

std::string words_of_only_finding(const run_result& result) {
  EXPECT_EQ(faults_in(result).size(), 1U);
  return result.findings.empty()
             ? ""
             : result.findings[0].finding.what + " " + result.findings[0].finding.fix;
}

void expect_passes(const std::string& scenario) {
  for (const bool on_pins : {false, true}) {
    play_options options;
    options.settings.on_pins = on_pins;
    const run_result result = play(scenario, options);
    ASSERT_FALSE(result.expectations.empty());
    for (const expectation_result& each : result.expectations) {
      EXPECT_TRUE(each.passed) << each.message;
    }
    EXPECT_THAT(faults_in(result), IsEmpty());
  }
}

TEST(Switch, EightChipsAtOneAddressShowEightPictures) {
  std::string board = with_switch, traffic, checks;
  for (int channel = 0; channel < 8; ++channel) {
    board += fmt::format("chip 3733@0x50 via=mux.{}\n", channel);
    traffic += fmt::format("w1@0x70 {}\n", 1 << channel) + "w1@0x50 0 r1\n" + page(0) +
               "w25@0x50 0 0xff=\n" + page(3) + "w3@0x50 0 1 0xff\n" + page(1) +
               fmt::format("w2@0x50 {} 181\n", channel);
    for (int column = 0; column < 8; ++column) {
      checks += fmt::format("expect u{} SW1.CS{} {}\n", channel + 1, column + 1,
                            column == channel ? "2.32mA" : "off");
    }
  }
  expect_passes(board + traffic + checks);
}

TEST(Switch, KeepsTheLastByteAndMovesOnlyAtTheStop) {
  expect_passes(with_switch +
                "device 0x20 via=mux.3\n"
                "r2@0x70\nexpect read 0 0\n"
                "w2@0x70 0x01 0x08 r1 w1@0x20 0\nexpect nack\n"
                "w0@0x70\nr2@0x70\nexpect read 0x08 0x08\n"
                "w1@0x70 0 r1@0x20\nexpect read 0xff\n"
                "r1@0x20\nexpect nack\n");
}

TEST(Switch, MayStandBehindAnother) {
  expect_passes(with_switch +
                "device PCA9548A@0x71 via=mux.7\ndevice 0x20 via=mux2.2\n"
                "w1@0x71 4\nexpect nack\nw1@0x70 0x80\nw1@0x71 4\nr1@0x20\nexpect read 0xff\n"
                "w1@0x70 0\nr1@0x20\nexpect nack\n");
}

TEST(Switch, TwoChannelsAtOnceClashAndTheirReadsAreAnded) {
  const run_result result = play(two_behind_switch +
                                 "w1@0x70 1\nw2@0x50 0xfe 0xc5\nw1@0x70 2\nw2@0x50 0xfe 0x0f\n"
                                 "w1@0x70 3\nw1@0x50 0xfe r1\nexpect read 0x05\n");
  EXPECT_THAT(faults_in(result), ElementsAre("address-clash"));
  EXPECT_THAT(words_of_only_finding(result), HasSubstr("u1 (mux.0) and u2 (mux.1)"));
  EXPECT_EQ(verdicts(result), "+");
}

TEST(Switch, TwoChannelsAtOnceAreFineWithDifferentAddresses) {
  expect_passes(with_switch +
                "chip 3733@0x50 via=mux.0\nchip 3733@0x53 via=mux.1\n"
                "w1@0x70 3\nw2@0x50 0xfe 0xc5\nw1@0x53 0xfe r1\nexpect read 0\n");
}

TEST(Switch, AForgottenSelectionIsNamedThoughTheAddressAnsweredBefore) {
  const std::string used =
      two_behind_switch + "w1@0x70 1\n" + page(0) + "w1@0x70 2\n" + page(0) + "w1@0x70 0\n";
  EXPECT_THAT(words_of_only_finding(play(used + page(1))),
              AllOf(HasSubstr("u1 is behind channel 0 of mux"), HasSubstr("write 0x01 to 0x70")));
  EXPECT_THAT(words_of_only_finding(play(used + "w1@0x70 2 w2@0x50 0xfe 0xc5\n")),
              HasSubstr("only at the STOP"));
}

TEST(Switch, AChipWhoseChannelIsNeverSelectedIsUnused) {
  const run_result result = play(two_behind_switch + "w1@0x70 1\n" + page(0));
  EXPECT_THAT(words_of_only_finding(result),
              HasSubstr("u2 at 0x50 while channel 1 of mux is selected"));
}

TEST(Switch, HoldsWhatIsBehindItToFastMode) {
  const std::string board = with_switch + "chip 3733@0x50 via=mux.0\nchip 3733@0x53\n";
  const std::string selected = "w1@0x70 1\n" + page(0) + "w2@0x53 0xfe 0xc5\nbus 1MHz\n";
  EXPECT_THAT(words_of_only_finding(play(board + selected + page(1))),
              HasSubstr("the TCA9548A (mux) takes at most 400 kHz"));
  EXPECT_THAT(faults_in(play(board + selected + "w2@0x53 0xfe 0xc5\n")), IsEmpty());
  EXPECT_THAT(
      faults_in(play(with_switch + "bus high=600ns start_hold=1us stop_setup=1us\nw1@0x70 1\n")),
      IsEmpty());
  EXPECT_THAT(
      faults_in(play(with_switch + "bus high=599ns start_hold=1us stop_setup=1us\nw1@0x70 1\n")),
      ElementsAre("bus-timing"));
}

TEST(Switch, AnAllowanceForOneChipLeavesItsTwinAlone) {
  const run_result result = play(two_behind_switch +
                                 "allow page-locked@u2\n"
                                 "w1@0x70 1\nw2@0x50 0xfd 1\nw1@0x70 2\nw2@0x50 0xfd 1\n");
  ASSERT_EQ(result.findings.size(), 2U);
  EXPECT_TRUE(result.findings[0].fails);
  EXPECT_FALSE(result.findings[1].fails);
}

TEST(Eeprom, NacksForFiveMillisecondsAfterTheStopOfAWrite) {
  // From the STOP to the next address's acknowledge is 10 clocks, and a NACKed try takes 12.
  const std::string written = "device 24C02@0x57\nbus 1MHz\nw2@0x57 0x10 181\n";
  expect_passes(written + "wait 4989us\nw1@0x57 0x10\nexpect nack\n");
  expect_passes(written + "wait 4990us\nw1@0x57 0x10 r2\nexpect read 181 0xff\n");
}

TEST(Eeprom, StoresNothingWithoutDataOrWithoutAStop) {
  expect_passes(
      "device 24C02@0x57\nw1@0x57 0x10\nw2@0x57 0x10 1 r1\nw1@0x57 0x10 r1\nexpect read 0xff\n");
}

TEST(Eeprom, AWriteWrapsInItsPageAndAReadAtTheEnd) {
  const std::vector<std::tuple<std::string, int, int>> parts{
      {"24C02", 256, 8},     {"24C04", 512, 16},    {"24C08", 1024, 16},
      {"24C16", 2048, 16},   {"24C32", 4096, 32},   {"24C64", 8192, 32},
      {"24C128", 16384, 64}, {"24C256", 32768, 64}, {"24C512", 65536, 128}};
  for (const auto& [name, size, page_size] : parts) {
    SCOPED_TRACE(name);
    const auto at = [is_small = size <= 2048](int word, int count) {
      return is_small ? fmt::format("w{}@{} {}", count + 1, 0x50 + word / 256, word % 256)
                      : fmt::format("w{}@0x50 {} {}", count + 2, word / 256, word % 256);
    };
    expect_passes("device " + name + "@0x50\n" + at(0, 1) + " 7\nwait 5ms\n" + at(size - 1, 2) +
                  " 1 2\nwait 5ms\n" + at(size - page_size - 1, 0) + " r2\nexpect read 0xff 2\n" +
                  at(size - 1, 0) + " r2\nexpect read 1 7\nr1@0x50\nexpect read 0xff\n");
  }
}

TEST(Eeprom, BeginsWithItsImageAndNeverWritesItBack) {
  const tests::sandbox box;
  box.write("data/saved.bin", "\xb5\r\n");
  box.write("data/run.i2c", one_chip +
                                "device 24C02@0x57 image=saved.bin\nw0@0x50\nw1@0x57 0 r4\n"
                                "expect read 181 13 10 0xff\nw2@0x57 0 1\nwait 5ms\n");
  EXPECT_EQ(
      box.run("is31sim run data/run.i2c --record again.i2c && is31sim run again.i2c --record -"
              " | grep -c '# read: 0xb5 0x0d'")
          .status,
      0);
  EXPECT_THAT(box.run("is31sim run data/run.i2c --json data/saved.bin").err,
              HasSubstr("is an input"));
  EXPECT_EQ(box.read("data/saved.bin"), "\xb5\r\n");

  box.write("long.bin", std::string(257, 'x'));
  box.write("saved.eep", ":00000001FF\r\n");
  const auto with_image = [&](const char* name) {
    return refusal("device 24C02@0x57 image=" + box.path(name));
  };
  EXPECT_THAT(with_image("long.bin"), HasSubstr("longer than the 256 bytes"));
  EXPECT_THAT(with_image("saved.eep"), HasSubstr("is Intel HEX"));
  EXPECT_THAT(with_image("missing.bin"), HasSubstr("No such file"));
  EXPECT_THAT(with_image("data"), HasSubstr("Is a directory"));
}

TEST(Devices, ImpossibleWiringIsRefusedAtItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"chip 3733@0x50 via=max.0", "did you mean 'mux'?"},
      {"chip 3733@0x50 via=mux", "via=mux.3"},
      {"chip 3733@0x50 via=mux.8", "a channel"},
      {"chip 3733@0x50 via=mux.0 bus=1", "mux is on bus 0"},
      {"chip TCA9548A@0x71", "add it as a device"},
      {"device 3733@0x50", "add it as a chip"},
      {"device 24C02", "the address is missing"},
      {"device 24C04@0x51", "its pins give 0x50, 0x52, 0x54, 0x56"},
      {"device TCA9548A@0x70 via=mux.0", "nothing behind it"},
      {"device 0x70", "mux is there already"},
      {"device 24C02@0x50 name=MUX", "are named"},
      {"device 0x20 image=x.bin", "only an EEPROM"}};
  for (const auto& [line, cause] : cases) {
    EXPECT_THAT(refusal(with_switch + line), AllOf(StartsWith("test.i2c:2: "), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal("device 24C16@0x50\nchip 3733@0x53"), HasSubstr("eeprom is there already"));
}

}  // namespace
}  // namespace is31sim::scenario
