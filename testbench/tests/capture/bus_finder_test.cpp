#include <random>

#include "testbench/tests/capture/decoding.h"

namespace is31sim::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string named(const std::string& scl, const std::string& sda) {
  capture_writer writer;
  writer.scl_name = scl;
  writer.sda_name = sda;
  return writer.play(sample_scenario).write(capture_format::raw_csv);
}

// The sample on the first two channels, and then other traffic on the last two.
std::string two_buses(const std::string& names) {
  std::string text = "Time [ns]," + names + "\n";
  capture_writer first;
  for (const auto& edge : first.play(sample_scenario).edges()) {
    text += fmt::format("{},{:d},{:d},1,1\n", edge.ns, edge.scl, edge.sda);
  }
  capture_writer second(1'000'000);
  for (const auto& edge : second.play("w1@0x20 0x12\n").edges()) {
    text += fmt::format("{},1,1,{:d},{:d}\n", edge.ns, edge.scl, edge.sda);
  }
  return text;
}

TEST(BusFinder, GoesByName) {
  EXPECT_THAT(decode(named("PB6/scl", "I2C1_SDA")).notes,
              HasSubstr("SCL is 'PB6/scl' and SDA is 'I2C1_SDA'.\n"));
  EXPECT_EQ(decode(two_buses("D0,D1,SCL,SDA")).traffic, "[20w 12 ]");
  EXPECT_EQ(decode(two_buses("SCL,SDA,SCL2,SDA2")).traffic, sample_traffic);
}

TEST(BusFinder, GoesByBehaviour) {
  const decoding decoded = decode(named("Données 1", "Channel 0"));
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_THAT(decoded.notes, HasSubstr("SCL is 'Données 1' and SDA is 'Channel 0' (by their"));
}

TEST(BusFinder, SaysWhenTheProbesAreCrossed) {
  const decoding decoded = decode(named("SDA", "SCL"));
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_THAT(decoded.notes, HasSubstr("the names are crossed"));
}

TEST(BusFinder, LeavesTheChoiceBetweenTwoBusesToTheUser) {
  const std::string both = two_buses("Channel 0,Channel 1,Channel 2,Channel 3");
  EXPECT_THAT(refusal(both),
              AllOf(HasSubstr("ambiguous"), HasSubstr("--scl 'Channel 0' --sda 'Channel 1', or "
                                                      "--scl 'Channel 2' --sda 'Channel 3'")));
  EXPECT_THAT(refusal(two_buses("SCL1,SDA1,SCL2,SDA2")), HasSubstr("ambiguous"));
  EXPECT_EQ(decode(both, {"channel0", "Channel 1"}).traffic, sample_traffic);
  EXPECT_EQ(decode(both, {"2", ""}).traffic, "[20w 12 ]");
}

TEST(BusFinder, ListsTheChannelsWhenTheOptionsAreWrong) {
  EXPECT_EQ(refusal(named("A", "B"), {"C", ""}),
            "file: --scl names 'C', which is no channel; the channels are 'B', 'A'");
  EXPECT_THAT(refusal(named("A", "B"), {"B", "A"}),
              HasSubstr("no I2C was found on the channels named; there is with --scl A --sda B"));
}

TEST(BusFinder, FindsTheNamesAmongHundredsOfSignals) {
  std::string others;
  for (int signal = 0; signal < 300; ++signal) {
    others += fmt::format("$var wire 1 s{0} net{0} $end\n", signal);
  }
  EXPECT_EQ(decode(others + sample(capture_format::vcd)).traffic, sample_traffic);
  EXPECT_THAT(refusal(others + replaced(sample(capture_format::vcd), " S", " ")),
              AllOf(HasSubstr("name the two with --scl and --sda"), HasSubstr("and 278 more")));
}

TEST(BusFinder, TakesAnUnevenClockForI2cOnlyUnderItsName) {
  capture_writer writer;
  std::string rows;
  int edges = 0;
  for (const auto& edge : writer.play(sample_scenario).edges()) {
    rows += fmt::format("{},{:d},{:d}\n", edge.ns + edges++ / 9 * 50'000, edge.scl, edge.sda);
  }
  EXPECT_THAT(refusal("Time [ns],D4,RS\n" + rows), HasSubstr("no I2C was found"));
  EXPECT_EQ(decode("Time [ns],D4,RS\n" + rows, {"D4", "RS"}).traffic, sample_traffic);
}

TEST(BusFinder, SaysThatAVectorIsNoChannel) {
  EXPECT_THAT(refusal("$timescale 1ns $end $var wire 2 ! i2c $end $enddefinitions $end #0 b11 !"),
              HasSubstr("SCL and SDA must each be a one-bit channel"));
}

TEST(BusFinder, FindsNoI2cInSilenceNoiseOrSpi) {
  EXPECT_THAT(refusal("Time [s],SCL,SDA\n0,1,1\n1,1,1\n"),
              AllOf(HasSubstr("no I2C was found"), HasSubstr("'SCL' (0 edges), 'SDA' (0 edges)")));

  std::mt19937 random(1);
  std::string noise = "Time [us],A,B,C\n";
  std::string spi = "Time [us],CLK,MOSI,CS\n";
  for (int step = 0; step < 3000; ++step) {
    noise += fmt::format("{},{},{},{}\n", step, random() % 2, random() % 2, random() % 2);
    // Mode 3, with 64 clocks a frame: one more than seven bytes of I2C.
    const int phase = step % 140;
    const bool clocking = phase >= 4 && phase < 132;
    spi += fmt::format("{},{:d},{:d},{:d}\n", step, !clocking || phase % 2 == 1,
                       clocking && step / 2 % 3 == 0, phase < 2 || phase > 135);
  }
  EXPECT_THAT(refusal(noise), HasSubstr("no I2C was found"));
  EXPECT_THAT(refusal(spi), HasSubstr("no I2C was found"));
}

}  // namespace
}  // namespace is31sim::tests
