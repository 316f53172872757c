#include "testbench/tests/scenario/playing.h"

namespace is31sim::scenario {
namespace {

std::string times(int count, const std::string& text) {
  std::string all;
  for (int i = 0; i < count; ++i) {
    all += text;
  }
  return all;
}

TEST(BadLines, AreRefusedWithTheirPlaceAndTheMend) {
  const std::vector<std::pair<std::string, std::string>> lines = {
      {"wiat 10ms", "did you mean 'wait'?"},
      {"0xfe 0xc5", "write a transaction, such as"},
      {"wait", "add a time"},
      {"wait 10", "needs a unit"},
      {"wait 10ms 5", "'5' is left over"},
      {"w2@0xa0 1 2", "7-bit address, 0x50"},
      {"w2 1 2", "has no address"},
      {"w2@0x50 1", "needs 2 bytes and has 1"},
      {"w2@0x50 1 r1", "needs 2 bytes and has 1"},
      {"w1@0x50 1 2", "one byte too many"},
      {"w3@0x50 1= 2", "fills the rest"},
      {"r1@0x50 4", "a read takes no bytes"},
      {"w1@0x50 256", "use 0 to 255"},
      {"w1@0x50 fe", "write hex as 0xfe"},
      {"w1@0x50 1 // unlock", "a comment starts with #"},
      {"w65536@0x50 0=", "use 0 to 65535"},
      {"i2ctransfer -y w1@0x50 0", "bus number is missing"},
      {"i2cset -y 0x50 0xfe 0xc5", "bus number is missing"},
      {"i2cset -y -m 0x0f 1 0x50 0 1", "without the mask"},
      {"i2cset -y 1 0x50 0 1 2", "followed by the mode i"},
      {"i2cset -y 1 0x50 0 1 bp", "no packet error checking"},
      {"chip 3733@0x50", "two devices at 0x50"},
      {"chip 3737@0x51", "0x55"},
      {"chip 3799@0x74", "IS31FL3733B"},
      {"chip 3733", "PART@ADDRESS"},
      {"chip 3733@0x51 rxet=20k", "did you mean 'rext'?"},
      {"chip 3733@0x51 20k", "is not key=value"},
      {"chip 3733@0x51 vf=2V vf=3V", "given twice"},
      {"board other.toml", "before every other line"},
      {"bus 400", "400kHz"},
      {"bus 1GHz", "use 1 Hz to 100 MHz"},
      {"bus 1MHz lwo=1us", "did you mean 'low'?"},
      {"pin u3 SDB 0", "the board has u1 and u2"},
      {"pin u1 INTB 0", "the chip's output"},
      {"pin u1 SDB 2", "use 0, 1, low or high"},
      {"pin u2 IICRST 1", "has no IICRST pin"},
      {"fault u1 SW13.CS1 open", "SW1.CS1 to SW12.CS16"},
      {"fault u2 SW1.CS1 open", "OUT1 to OUT28"},
      {"fault u1 SW1.* open", "several LEDs"},
      {"fault u1 SW1.CS1 shrot", "did you mean 'short'?"},
      {"fault u1 powercycle", "did you mean 'power-cycle'?"},
      {"fault bus nack 0", "use 1 to"},
      {"after 1ms wait 1ms", "pin, fault or bus"},
      {"leds u1 SW1.*", "vf=2V"},
      {"expect", "add read, nack"},
      {"expect raed 4", "did you mean 'read'?"},
      {"expect read 4", "there is none"},
      {"expect u1 SW1.CS1 2.32", "needs a unit"},
      {"expect u1 SW1.CS1 breating", "did you mean 'breathing'?"},
      {"expect u1 suply < 1A", "did you mean 'supply'?"},
      {"expect u1 max < 1A +-1%", "follows a plain figure"},
      {"expect u2 INTB 0", "has no INTB pin"},
      {"expect board SW1.CS1 on", "use supply, mean"},
      {"expect finding page-lock", "did you mean 'page-locked'?"},
      {"expect u1 INTB 0 within", "add a time"},
      {"end", "has no `repeat`"},
      {"repeat 2", "never closed"},
      {"repeat -1", "out of range"},
      {"\x1b[2J", "'\\x1b[2J'"},
  };
  const std::string three_lines = one_chip + "chip 3235a@0x3c\n\n";
  for (const auto& [line, advice] : lines) {
    EXPECT_THAT(refusal(three_lines + line), AllOf(StartsWith("test.i2c:4: "), HasSubstr(advice)))
        << line;
  }
}

TEST(BadLines, TheBoardComesBeforeTheFirstStep) {
  EXPECT_THAT(refusal("wait 1ms\nchip 3733@0x50"), HasSubstr(":2: `chip` describes the board"));
  EXPECT_THAT(refusal("wait 1ms\nbus 1MHz low=1us"), HasSubstr(":2: `low=` describes the board"));
  EXPECT_EQ(refusal("bus 1MHz\nchip 3733@0x50\nwait 1ms\nbus 100kHz\ndevice 0x57"), "accepted");
}

TEST(Limits, TimeIsAddedUpBeforeTheRun) {
  EXPECT_EQ(refusal("repeat 104\nwait 24h\nend"), "accepted");
  EXPECT_THAT(refusal("repeat 104\nwait 24h\nend\nwait 1ns"), HasSubstr(":4: with this the"));
  EXPECT_THAT(refusal("repeat 10000000\nw65535@0x50 0=\nend"), HasSubstr("limit of 104 days"));
  EXPECT_EQ(refusal("bus 1MHz\nrepeat 10000000\nw65535@0x50 0=\nend"), "accepted");
}

TEST(Limits, StepsThatTakeNoTimeAreCounted) {
  EXPECT_THAT(refusal(times(3, "repeat 100000\n") + times(3, "end\n")),
              HasSubstr(":2: with this the scenario plays more steps"));
  EXPECT_THAT(refusal("repeat 9223372036854775807\nend"), HasSubstr("more steps"));
  EXPECT_THAT(refusal("repeat 100001\nafter 1h bus 1MHz\nend"), HasSubstr(":2: `after`"));
}

TEST(Limits, NestingAndTransactionsHaveAnEnd) {
  EXPECT_EQ(refusal(times(64, "repeat 1\n") + times(64, "end\n")), "accepted");
  EXPECT_THAT(refusal(times(65, "repeat 1\n")), HasSubstr(":65: `repeat` is nested deeper"));
  EXPECT_EQ(refusal(times(64, "w65535@0x50 0= ")), "accepted");
  EXPECT_THAT(refusal(times(65, "w65535@0x50 0= ")), HasSubstr("limit of 4 MiB"));
}

TEST(Limits, WaitingPastTheLongestRunNamesItsLine) {
  EXPECT_THAT(tests::refusal_of([] { play(one_chip + "wait 100d\nexpect u1 INTB 0 within 100d"); }),
              AllOf(StartsWith("test.i2c:3: "), HasSubstr("104 days")));
}

TEST(BadOptions, NameTheOptionAndItsValue) {
  const auto refusal_of = [](const play_options& options) {
    return tests::refusal_of([&] { play(one_chip, options); });
  };
  EXPECT_THAT(refusal_of({{"pin u1 SDB 0"}}),
              StartsWith("--at: 'pin u1 SDB 0': 'pin' is not a time"));
  EXPECT_THAT(refusal_of({{"1s"}}), HasSubstr("add a step"));
  EXPECT_THAT(refusal_of({{"2s pin u1 SDB 1", "1s wait 1s"}}), StartsWith("--at: '1s wait 1s': "));
  EXPECT_THAT(refusal_of({{}, {"u9 max < 1A"}}),
              StartsWith("--expect: 'u9 max < 1A': there is no chip"));
}

}  // namespace
}  // namespace is31sim::scenario
