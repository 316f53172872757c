#include <fmt/format.h>

#include "testbench/tests/scenario/playing.h"

namespace is31sim::scenario {
namespace {

// The wire as "[50w fe c5][50r ff]", a line for each transaction.
class wire_log : public run_observer {
 public:
  std::string text;

  void on_transaction(const model::seen_transaction& transaction) override {
    text += text.empty() ? "" : "\n";
    for (const model::seen_message& message : transaction.messages) {
      text += fmt::format("[{:02x}{}", message.address, message.is_read ? 'r' : 'w');
      for (const std::uint8_t byte : message.data) {
        text += fmt::format(" {:02x}", byte);
      }
      text += "]";
    }
  }
};

std::string wire(const std::string& lines) {
  wire_log log;
  play(load_text("device 0x50\ndevice 0x51\n" + lines), {}, &log);
  return log.text;
}

TEST(Transactions, NumbersAreCs) {
  EXPECT_EQ(wire("w5@80 50 010 0x10 C5h 0b101"), "[50w 32 08 10 c5 05]");
  EXPECT_EQ(wire("W0x2@50H\t0XFE\u00a00XC5 # a comment"), "[50w fe c5]");
}

// The sequences are those in i2ctransfer's manual.
TEST(Transactions, SuffixesFillTheMessage) {
  EXPECT_EQ(wire("w4@0x50 1 0xb5="), "[50w 01 b5 b5 b5]");
  EXPECT_EQ(wire("w4@0x50 0xfe+"), "[50w fe ff 00 01]");
  EXPECT_EQ(wire("w4@0x50 1-"), "[50w 01 00 ff fe]");
  EXPECT_EQ(wire("w4@0x50 0p"), "[50w 00 50 b0 71]");
  EXPECT_EQ(wire("w1@0x50 7+"), "[50w 07]");
  EXPECT_EQ(wire("w65535@0x50 0=").size(), 5 + 3 * 65535);
}

TEST(Transactions, AMessageKeepsTheAddressBeforeIt) {
  EXPECT_EQ(wire("w2@0x50 0= r1 w0@0x51 r2"), "[50w 00 00][50r ff][51w][51r ff ff]");
}

TEST(Transactions, PastedCommandsSendWhatTheToolsDo) {
  EXPECT_EQ(wire("$ sudo /usr/sbin/i2ctransfer -f -y 1 w1@0x50 0xf1 r1"), "[50w f1][50r ff]");
  EXPECT_EQ(wire("i2cset -y 1 0x50 0xfe 0xc5"), "[50w fe c5]");
  EXPECT_EQ(wire("i2cset -yf 'my bus' 0x50 0xfe 0xc5 b"), "[50w fe c5]");
  EXPECT_EQ(wire("i2cset -y 1 0x50 0x11"), "[50w 11]");
  EXPECT_EQ(wire("i2cset -y 1 0x50 0 0x1234 w"), "[50w 00 34 12]");
  EXPECT_EQ(wire("i2cset -y 1 0x50 0 7 8 9 i"), "[50w 00 07 08 09]");
  EXPECT_EQ(wire("i2cset -y 1 0x50 0 7 8 s"), "[50w 00 02 07 08]");
  EXPECT_EQ(wire("i2cset -y -r 1 0x50 4 7"), "[50w 04 07]\n[50w 04][50r ff]");
  EXPECT_EQ(wire("i2cget -y 1 0x50"), "[50r ff]");
  EXPECT_EQ(wire("i2cget -y 1 0x50 0xf1"), "[50w f1][50r ff]");
  EXPECT_EQ(wire("i2cget -y 1 0x50 0x18 w"), "[50w 18][50r ff ff]");
  EXPECT_EQ(wire("i2cget -y 1 0x50 0x18 c"), "[50w 18]\n[50r ff]");
  EXPECT_EQ(wire("i2cget -y 1 0x50 0x18 i 3"), "[50w 18][50r ff ff ff]");
}

TEST(Repeats, NestAndMayBeSkipped) {
  EXPECT_EQ(wire("repeat 2\nw1@0x50 1\nrepeat 0\nw1@0x50 2\nend\nrepeat 2\nw1@0x50 3\nend\nend"),
            "[50w 01]\n[50w 03]\n[50w 03]\n[50w 01]\n[50w 03]\n[50w 03]");
}

TEST(Repeats, ABodyTooLongForMemoryPlaysInFull) {
  std::string body;
  for (int i = 1; i <= 30'000; ++i) {
    body += fmt::format("wait {}ns\n", i);
  }
  const run_result result = play(one_chip + "repeat 3\nw2@0x20 1 2\n" + body +
                                 "expect nack\nend\nrepeat 0\n" + body + "end");
  const picoseconds refused_transaction = 12 * 2500ns;
  EXPECT_EQ(result.time, 3 * (30'000 * 30'001ns / 2 + refused_transaction));
  EXPECT_EQ(verdicts(result), "+");
  EXPECT_THAT(faults_in(result), ElementsAre("chip-unused"));
}

}  // namespace
}  // namespace is31sim::scenario
