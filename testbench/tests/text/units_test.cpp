#include "testbench/support/text/units.h"

#include <gmock/gmock.h>

#include <random>

#include "models/i2c/time.h"
#include "testbench/tests/support/input_error.h"

namespace is31sim::text {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

template <typename Parse>
std::string refusal(Parse parse, std::string_view word) {
  return tests::refusal_of([&] { parse(word); });
}

std::int64_t byte(std::string_view word) { return parse_integer(word, 0, 255, "a byte"); }

TEST(Integers, AreReadAsInCAndAsInDatasheets) {
  for (const char* word : {"197", "0xc5", "0XC5", "C5h", "c5H", "0C5h", "0b11000101", "0305"}) {
    EXPECT_EQ(byte(word), 197) << word;
  }
  EXPECT_EQ(byte("0"), 0);
  EXPECT_EQ(byte("0Bh"), 11);
  EXPECT_EQ(byte("0b1h"), 0xb1);
  EXPECT_EQ(parse_integer("-3", -5, 5, "a step"), -3);
}

TEST(Integers, RefusalsSayWhatWouldBeRight) {
  EXPECT_THAT(refusal(byte, "C5"), HasSubstr("write hex as 0xC5"));
  EXPECT_THAT(refusal(byte, "08"), HasSubstr("a leading 0 means octal"));
  for (const char* word : {"256", "-1", "0x100", "18446744073709551617", "9223372036854775808"}) {
    EXPECT_THAT(refusal(byte, word), HasSubstr("use 0 to 255")) << word;
  }
  for (const char* word : {"", "0x", "h", "1.5", "0b2", "0x-1", "--1", "1 2", "0xc5h"}) {
    EXPECT_THAT(refusal(byte, word), HasSubstr("is not a byte")) << word;
  }
}

TEST(Addresses, AnEightBitOneIsExplained) {
  EXPECT_EQ(parse_address("0x7f"), 0x7f);
  EXPECT_THAT(refusal(parse_address, "0xA1"), HasSubstr("7-bit address, 0x50"));
  EXPECT_THAT(refusal(parse_address, "0x150"), HasSubstr("out of range"));
}

TEST(Durations, EverySpellingOfOneTimeIsEqual) {
  for (const char* word :
       {"5ms", "5 MS", "5000us", "5000 µs", "5000\u03bcs", "5000\u039cS", "0.005s", "0,005 s",
        ".005s", "5e-3s", "5000000ns", "5\u00a0ms", "5,0ms"}) {
    EXPECT_EQ(parse_duration(word), 5ms) << word;
  }
  EXPECT_EQ(parse_duration("1.5min"), 90s);
  EXPECT_EQ(parse_duration("100 days"), 2400h);
  EXPECT_EQ(parse_duration("0"), 0s);
}

TEST(Durations, DoubtIsRefused) {
  EXPECT_THAT(refusal(parse_duration, "10"), HasSubstr("needs a unit, as in 10ms"));
  EXPECT_THAT(refusal(parse_duration, "1,000ms"), HasSubstr("write 1000 or 1.000"));
  EXPECT_THAT(refusal(parse_duration, "-1ms"), HasSubstr("negative"));
  for (const char* word :
       {"10m", "ms", "", "1.2.3s", "nan s", "inf", "1s 2ms", "0x10ms", "1s sec"}) {
    EXPECT_THAT(refusal(parse_duration, word), HasSubstr("is not a time")) << word;
  }
}

TEST(Durations, EndAtTheLongestRun) {
  EXPECT_EQ(parse_duration("2496h"), model::longest_run);
  for (const char* word : {"2496.0000001h", "1e99s", "18446744073709551617ps"}) {
    EXPECT_THAT(refusal(parse_duration, word), HasSubstr("limit of 104 days")) << word;
  }
}

TEST(Durations, TheExactFormLosesNothing) {
  EXPECT_EQ(format_exact_duration(1500us), "1500us");
  EXPECT_EQ(format_exact_duration(picoseconds{1'020}), "1.020ns");
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    const picoseconds time{(random() % model::longest_run.count()) >> (i % 60)};
    ASSERT_EQ(parse_duration(format_exact_duration(time)), time);
  }
}

TEST(Quantities, AreReadAsOnASchematic) {
  for (const char* word :
       {"4700", "4.7k", "4k7", "4K7", "4,7 kΩ", "4.7k\u2126", "4.7 kohm", "4700R"}) {
    EXPECT_EQ(parse_ohms(word), 4700) << word;
  }
  for (const char* word : {"3.3", "3.3V", "3v3", "3,3 V", "3300mV"}) {
    EXPECT_EQ(parse_volts(word), 3.3) << word;
  }
  for (const char* word : {"1MHz", "1mhz", "1000 kHz", "1000k", "1000000"}) {
    EXPECT_EQ(parse_hertz(word), 1e6) << word;
  }
  for (const char* word : {"500mA", "500MA", "0.5 A", "500000µA"}) {
    EXPECT_EQ(parse_milliamps(word), 500) << word;
  }
  for (const char* word : {"-40", "-40C", "-40 °C", "\u221240\u2103"}) {
    EXPECT_EQ(parse_celsius(word), -40) << word;
  }
  EXPECT_EQ(parse_farads("50pF"), 50e-12);
}

TEST(Quantities, ANumberThatCouldMeanTwoThingsNeedsItsUnit) {
  EXPECT_THAT(refusal(parse_hertz, "400"), HasSubstr("400kHz"));
  EXPECT_THAT(refusal(parse_ohms, "20"), HasSubstr("20k"));
  EXPECT_THAT(refusal(parse_milliamps, "500"), HasSubstr("500mA"));
  EXPECT_THAT(refusal(parse_farads, "50"), HasSubstr("50pF"));
  EXPECT_THAT(refusal(parse_volts, "5mA"), HasSubstr("is not a voltage"));
  EXPECT_THAT(refusal(parse_celsius, "77F"), HasSubstr("is not a temperature"));
}

TEST(Formats, KeepFourDigitsInTheFittingUnit) {
  EXPECT_EQ(format_duration(3'264'321ns), "3.264 ms");
  EXPECT_EQ(format_duration(999'990ns), "1 ms");
  EXPECT_EQ(format_duration(2h), "2 h");
  EXPECT_EQ(format_hertz(400e3), "400 kHz");
  EXPECT_EQ(format_milliamps(2.32), "2.32 mA");
  EXPECT_EQ(format_milliamps(12345.6), "12346 mA");
  EXPECT_EQ(format_milliamps(0.003), "3 µA");
  EXPECT_EQ(format_ohms(4700), "4.7 kΩ");
  EXPECT_EQ(format_exact_hertz(3.4e6), "3.4MHz");
  EXPECT_EQ(format_exact_hertz(333333.25), "333333.25Hz");
}

}  // namespace
}  // namespace is31sim::text
