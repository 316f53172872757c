// The decoded I2C of Logic 1, a Beagle, sigrok and Linux, and any table that is cut short.
#include "testbench/tests/capture/decoding.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::Not;

const std::string decoded_results = R"(Time [s], Analyzer Name, Decoded Protocol Result
0.001000,I2C,Setup Write to [0xA0] + ACK
0.001090,I2C,0xFE + ACK
0.001100,Async Serial,A
0.001180,I2C,0xC5 + ACK
0.002000,I2C,Setup Write to [0xA2] + NAK
0.003000,I2C,Setup Write to [0xA0] + ACK
0.003090,I2C,0xF1 + ACK
0.003190,I2C,Setup Read to [0xA1] + ACK
0.003280,I2C,0x04 + ACK
0.003370,I2C,0x2C + NAK
)";

const std::string beagle = R"(# Total Phase Data Center(tm) v8.00
#
# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data,ASCII
0,"0","0:00.000.000","","","","","","Capture started",[01/01/26 10:00:00],""
0,"1","0:00.001.000","270.000 us","2 B","","SP","50","Write Transaction",FE C5,".."
0,"2","1:01.002.003","100.000 us","0 B","","SP","51*","Write Transaction",,""
0,"3","1:01.003.000","200.100 us","1 B","","S","50","Write Transaction",F1,"."
0,"4","1:01.003.200","1.300.000 ms","2 B","","SP","50","Read Transaction",04 2C*,".,"
)";

// In sigrok-cli's order: the direction comes before the address that it follows.
const std::string annotations = replaced(R"(4000-4000 @Start
4300-4340 @Write
4020-4300 @Address write: 50
4340-4380 @ACK
4380-4700 @Data write: FE
4700-4740 @ACK
4740-5060 @Data write: C5
5060-5100 @ACK
5120-5120 @Stop
6020-6300 @Address write: 51
6000-6000 @Start
6340-6380 @NACK
6400-6400 @Stop
7000-7000 @Start
7020-7300 @Address write: 50
7340-7380 @ACK
7380-7700 @Data write: F1
7700-7740 @ACK
7780-7780 @Start repeat
7800-8080 @Address read: 50
8120-8160 @ACK
8160-8480 @Data read: 04
8480-8520 @ACK
8520-8840 @Data read: 2C
8840-8880 @NACK
8900-8900 @Stop
4020-4060 I²C: Bits: 1
4100-4200 UART: RX: Stop
)",
                                         "@", "I²C: Address/data: ");

const std::string trace = replaced(R"(# tracer: nop
@100.000000: i2c_result: i2c-1 n=1 ret=1
@100.001000: smbus_write: i2c-1 a=050 f=0000 c=fe BYTE_DATA l=1 [c5]
@100.001001: i2c_write: i2c-1 #0 a=050 f=0000 l=2 [fe-c5]
@100.001002: i2c_result: i2c-1 n=1 ret=1
@100.002000: i2c_write: i2c-1 #0 a=051 f=0000 l=1 [00]
@100.002100: i2c_result: i2c-1 n=1 ret=-121
@100.003000: i2c_write: i2c-1 #0 a=050 f=0000 l=1 [f1]
@100.003001: i2c_read: i2c-1 #1 a=050 f=0001 l=2
@100.003500: i2c_reply: i2c-1 #1 a=050 f=0001 l=2 [04-2c]
@100.003499: i2c_result: i2c-1 n=2 ret=2
)",
                                   "@", "   my leds-412   [001] .....   ");

TEST(DecodedFormats, ReadTheSameHoweverTheyWereSaved) {
  for (const std::string& clean :
       {decoded_results, replaced(beagle, ".,", ".."), annotations, trace}) {
    const bool has_cells = clean.find(',') != std::string::npos;
    std::vector<std::string> forms = saved_forms(clean, has_cells);
    forms.push_back(has_cells ? clean : replaced(clean, " i2c", "\ti2c"));
    for (const std::string& form : forms) {
      ASSERT_EQ(refusal(form), std::string("not refused: ") + sample_traffic) << form;
      EXPECT_THAT(decode(form).notes, Not(HasSubstr("cut short"))) << form;
    }
  }
}

// Wherever a file ends, what is read from it is a beginning of the traffic.
TEST(DecodedFormats, GiveNoWrongByteWhereverTheyAreCut) {
  const std::string table = sample(capture_format::data_table);
  const std::string in_decimal = replaced(
      replaced(
          replaced(replaced(replaced(replaced(table, "0x50", "80"), "0x51", "81"), "0xFE", "254"),
                   "0xC5", "197"),
          "0xF1", "241"),
      "0x2C", "44");
  for (const std::string& whole : {decoded_results, beagle, annotations, trace, table, in_decimal,
                                   sample(capture_format::analyser_export)}) {
    for (std::size_t size = whole.size() * 2 / 3; size < whole.size(); ++size) {
      const std::string traffic = replaced(decode(whole.substr(0, size)).traffic, "]", "");
      ASSERT_THAT(replaced(sample_traffic, "]", ""), testing::StartsWith(traffic))
          << whole.substr(0, size);
    }
  }
}

TEST(DecodedFormats, SayWhereTheyAreCut) {
  const std::string table = sample(capture_format::data_table);
  const std::string cut = table.substr(0, table.find("0xC5") + 3);
  for (const std::string& form : {cut, cut + "\r\n", as_utf16(cut)}) {
    const decoding decoded = decode(form);
    EXPECT_EQ(decoded.traffic, "[50w fe ");
    EXPECT_THAT(decoded.notes, HasSubstr("cut short inside line 5"));
  }
  EXPECT_EQ(decode(replaced(table, "0x04", "0x4")).traffic, sample_traffic);
  EXPECT_THAT(decode(sample(capture_format::raw_csv) + "0.9,1").notes, HasSubstr("cut short"));
}

TEST(DecodedResults, MayShowCharactersAndSevenBitAddresses) {
  EXPECT_EQ(decode("Time [s],Analyzer Name,Decoded Protocol Result\n"
                   "1.0000,I2C,Setup Write to [P] + ACK\n1.0001,I2C,+ + ACK\n"
                   "1.0002,I2C,Setup Read to [P] + ACK\n1.0003,I2C,'197' + NAK\n")
                .traffic,
            "[50w 2b [50r c5- ]");
  EXPECT_THAT(refusal(replaced(decoded_results, "0xFE + ACK", "0xFE")),
              HasSubstr("file:3: the column 'Decoded Protocol Result' holds '0xFE'"));
}

TEST(Beagle, GivesItsTimesAndTheClock) {
  const decoding decoded = decode(beagle);
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_EQ(decoded.starts.at(1), 61s + 2ms + 3us);
  EXPECT_EQ(decoded.timings.at(0).clock_period, 10us);
}

TEST(Beagle, LeavesOutWhatItDidNotSeeWhole) {
  const auto with_error = [](const std::string& code) {
    return decode(replaced(beagle, R"(us","2 B","")", R"(us","2 B",)" + code));
  };
  EXPECT_EQ(with_error("P3").traffic, replaced(sample_traffic, "c5 ", ""));
  EXPECT_EQ(with_error("MP5").traffic, replaced(sample_traffic, "[50w fe c5 ]", ""));
  EXPECT_THAT(with_error("T").notes, HasSubstr("marks with an error"));
  EXPECT_THAT(refusal(replaced(beagle, "FE C5", "FE")),
              HasSubstr("file:5: the record has 2 bytes"));
  EXPECT_THAT(refusal(replaced(beagle, "270.000 us", "270")),
              HasSubstr("file:5: the column 'Dur'"));
}

TEST(Annotations, GiveTheClockOnlyWithASampleRate) {
  EXPECT_EQ(decode(annotations).timings.at(0).clock_period, model::never);
  EXPECT_THAT(decode(annotations).notes, HasSubstr("--sample-rate"));
  const decoding timed = decode(annotations, sampled_at(80e6));
  EXPECT_EQ(timed.starts.at(0), 50us);
  EXPECT_EQ(timed.timings.at(0).clock_period, 500ns);
}

TEST(Annotations, MayComeFromSigrokCli) {
  EXPECT_EQ(decode(replaced(annotations, "I²C: Address/data:", "i2c-1:")).traffic, sample_traffic);
  EXPECT_EQ(decode("i2c-1: Start\ni2c-1: 1\ni2c-1: Write\ni2c-1: Address write: A0\ni2c-1: ACK\n"
                   "i2c-1: Data write: 07\ni2c-1: NACK\ni2c-1: Stop\n")
                .traffic,
            "[50w 07- ]");
  EXPECT_THAT(refusal("i2c-1: Address write: 50\ni2c-1: Data write: 07\n"),
              HasSubstr("file:1: this byte has no ACK or NACK"));
  EXPECT_THAT(refusal("i2c-1: Address write: 50\ni2c-2: Address write: 50\n"),
              HasSubstr("'i2c-1' and 'i2c-2'"));
}

TEST(LinuxTrace, SaysWhatTheKernelLeavesOut) {
  std::string burst = "l=193 [00";
  for (int byte = 1; byte < 64; ++byte) {
    burst += "-ff";
  }
  EXPECT_THAT(decode(replaced(trace, "l=2 [fe-c5", burst)).notes, HasSubstr("end after 64 bytes"));
  const decoding timed_out = decode(replaced(trace, "-121", "-110"));
  EXPECT_EQ(timed_out.traffic, replaced(sample_traffic, "[51w- ]", ""));
  EXPECT_THAT(timed_out.notes, HasSubstr("another error than a NACK: 1"));
  EXPECT_EQ(decode(trace).timings.at(0).clock_period, model::never) << "its times are software's";

  EXPECT_THAT(refusal(replaced(trace, "i2c_result", "other")), HasSubstr("file:6: an event is"));
  EXPECT_THAT(refusal(replaced(trace, "i2c_reply", "other")), HasSubstr("such as i2c_reply"));
  EXPECT_THAT(refusal(replaced(trace, "100.", "100")), HasSubstr("trace_clock"));
  EXPECT_THAT(refusal(trace + "CPU:1 [LOST 9 EVENTS]\n"), HasSubstr("buffer_size_kb"));
  EXPECT_THAT(refusal("a 1.0: smbus_result: i2c-0 a=02c\n"), HasSubstr("only SMBus events"));
}

TEST(LinuxTrace, HoldsEveryBus) {
  const std::string two = trace +
                          "a 101.0: i2c:i2c_write: i2c-4 #0 a=03c f=0000 l=1 [25]\n"
                          "a 101.0: i2c:i2c_write: i2c-4 #1 a=03c f=4000 l=1 [00]\n"
                          "a 101.1: i2c:i2c_result: i2c-4 n=2 ret=2\n";
  EXPECT_THAT(refusal(two), HasSubstr("buses 1 and 4 carry traffic; choose one with --on-bus"));
  capture::capture_options options;
  options.wanted_buses = {4};
  EXPECT_EQ(decode(two, options).traffic, "[3cw 25 00 ]");
  EXPECT_THAT(decode(two, options).notes, HasSubstr("bus 1 is not replayed"));
}

}  // namespace
}  // namespace is31sim::tests
