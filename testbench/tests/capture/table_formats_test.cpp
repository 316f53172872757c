// The two tables of decoded bytes. Rows follow the export code of Saleae's I2C analyser.
#include "testbench/tests/capture/decoding.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

// Each row is "packet,address,data,direction,ack". They are 90 us apart, as at 100 kHz.
std::string export_of(const std::vector<std::string>& rows) {
  std::string text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n";
  for (std::size_t row = 0; row < rows.size(); ++row) {
    text += rows[row].empty() ? "" : fmt::format("{}e-6,{}\n", 1000 + 90 * row, rows[row]);
  }
  return text;
}

TEST(AnalyserExport, ReadsEveryNotation) {
  const char* const notations[][4] = {{"0x50", "0xC5", "0x2C", "0x38"},
                                      {"80", "197", "44", "56"},
                                      {"0b  101  0000", "0b  1100  0101", "0b00101100", "0b111000"},
                                      {"P", "'197'", "COMMA", "8"},
                                      {"P (0x50)", "'197' (0xC5)", "COMMA (0x2C)", "8 (0x38)"},
                                      {"50h", "C5h", "2Ch", "38h"}};
  for (const auto& cells : notations) {
    const auto row = [&](int byte) {
      return fmt::format("1,{},{},Write,ACK", cells[0], cells[byte]);
    };
    EXPECT_EQ(decode(export_of({row(3), row(1), row(2)})).traffic, "[50w 38 c5 2c ]") << cells[0];
  }
  EXPECT_EQ(decode(export_of({"1,80,8,Write,ACK"})).traffic, "[50w 08 ]");
  EXPECT_EQ(decode(export_of({"1,P,' ',Write,ACK", "1,P,\",Write,ACK", "1,P,\\n,Write,ACK",
                              "1,P,;,Write,ACK", "1,P,),Write,ACK"}))
                .traffic,
            "[50w 20 22 0a 3b 29 ]");
}

TEST(AnalyserExport, TellsEightBitAddressesFromSeven) {
  const auto traffic = [](const std::string& first, const std::string& second) {
    return decode(export_of({"0," + first + ",ACK", "", "", "", "", "1," + second + ",ACK"}))
        .traffic;
  };
  EXPECT_EQ(traffic("0x40,0x01,Write", "0xA1,0x02,Read"), "[20w 01 ][50r 02 ]");
  EXPECT_EQ(traffic("0x78,0x01,Write", "0x78,0x02,Write"), "[3cw 01 ][3cw 02 ]");
  EXPECT_EQ(traffic("0x40,0x01,Write", "0x41,0x02,Read"), "[20w 01 ][20r 02 ]");
  EXPECT_EQ(traffic("0x50,0x01,Write", "0x51,0x02,Write"), "[50w 01 ][51w 02 ]");
  EXPECT_EQ(traffic("0x50,0x01,Write", "0x50,0x02,Read"), "[50w 01 ][50r 02 ]");

  // Firmware that passes an 8-bit address for a 7-bit one is NACKed at 78h.
  const decoding nacked = decode(export_of({",0x78,,Write,NAK"}));
  EXPECT_EQ(nacked.traffic, "[78w- ]");
  EXPECT_THAT(nacked.notes, HasSubstr("addresses have 7 bits"));
}

TEST(AnalyserExport, FromLogic2IsRefusedForItsLostBounds) {
  const std::string byte = "0,0x50,0x01,Write,ACK";
  EXPECT_THAT(refusal(export_of({byte, byte, "", byte, byte})),
              testing::AllOf(HasSubstr("every Packet ID is 0"), HasSubstr("data table")));
  EXPECT_THAT(refusal(export_of({byte, "0,0x50,0x01,Read,NAK"})),
              HasSubstr("every Packet ID is 0"));

  const decoding lone = decode(export_of({byte, byte, byte}));
  EXPECT_EQ(lone.traffic, "[50w 01 01 01 ]");
  EXPECT_THAT(lone.notes, HasSubstr("holds one message"));
}

TEST(AnalyserExport, KeepsBytesSentAfterARefusedAddressInItsMessage) {
  EXPECT_EQ(
      decode(export_of({",0x51,,Write,NAK", "1,0x51,0xFE,Write,NAK", "1,0x51,0xC5,Write,NAK"}))
          .traffic,
      "[51w- fe- c5- ]");
}

TEST(AnalyserExport, MayEndInAPacketWithNoNumber) {
  EXPECT_EQ(decode(export_of({"1,0x50,0x01,Write,ACK", "", ",0x50,0x02,Write,ACK",
                              ",0x50,0x03,Write,ACK", ",0x50,0x04,Write,Missing ACK/NAK"}))
                .traffic,
            "[50w 01 ][50w 02 03 ]");
}

TEST(AnalyserExport, NamesTheLineOfEachFault) {
  EXPECT_THAT(refusal(export_of({"0,0x50,0x100,Write,ACK"})),
              HasSubstr("file:2: the column 'Data' holds '0x100'; it must be a byte"));
  EXPECT_THAT(refusal(export_of({"0,50,05,Write,ACK"})), HasSubstr("holds '05'"));
  EXPECT_THAT(refusal(export_of({"0,0x50,0x01,Sideways,ACK"})), HasSubstr("Read or Write"));
  EXPECT_THAT(refusal(export_of({"0,0x50,0x01,Write"})), HasSubstr("'ACK/NAK' is empty"));
  EXPECT_THAT(refusal(export_of({"0,50,C,Write,ACK"})), HasSubstr("as numbers and as characters"));
  EXPECT_THAT(refusal(export_of({"1,0x50,0x01,Write,ACK", "1,0x50,,Write,ACK"})),
              HasSubstr("file:3: this row of a packet has no data"));
  EXPECT_THAT(refusal(export_of({})), HasSubstr("no I2C was found"));
  EXPECT_THAT(refusal("Time [s],Packet ID,MOSI,MISO\n"), HasSubstr("file:1: no I2C was found"));
}

constexpr auto mixed_table =
    R"(name,type,start_time,duration,"data","error","read","mosi","address","ack"
"Bus","data",-2e-4,8e-05,0x77,,,,,true
"Bus","stop",-1e-4,4e-08,,,,,,
"Bus","start",-5e-05,4e-08,,,,,,
"Bus","address",9.9e-05,8e-05,,,false,,0x50,true
"Serial","data",0.00005,1e-05,0x41,,,,,
"SPI","result",0.00011,1e-06,,,,0x9F,,
"Bus","data",0.000189,8e-05,0xFE,,,,,true
"Bus","data",0.000279,7e-05,0xC5,"missing ack/nak",,,,
"Bus","stop",0.00036,4e-08,,,,,,
"Bus","start",0.001,4e-08,,,,,,
"Bus","address",0.00101,8e-05,,,true,,0x50,true
)";

TEST(DataTable, MatchesColumnsByNameAndSkipsOtherAnalysers) {
  const decoding decoded = decode(mixed_table);
  EXPECT_EQ(decoded.traffic, "[50w fe ][50r ");
  EXPECT_EQ(decoded.starts.at(0), 150us);
  EXPECT_THAT(decoded.notes, HasSubstr("200 "));
}

TEST(DataTable, RefusesTwoBusesAndNone) {
  EXPECT_THAT(refusal(replaced(mixed_table, "\"Bus\",\"address\",0.001", "Other,address,0.001")),
              HasSubstr("'Bus' and 'Other'; export one"));
  EXPECT_THAT(refusal("name,type,start_time,duration,mosi\n"), HasSubstr("no I2C was found"));
  EXPECT_THAT(refusal(replaced(mixed_table, "0x50", "0xA0")),
              HasSubstr("file:5: 0xa0 is no 7-bit"));
}

TEST(EitherTable, GivesTheClockAndNoOtherInterval) {
  for (const auto format : {capture_format::analyser_export, capture_format::data_table}) {
    const model::measured_timing timing = decode(sample(format)).timings.at(0);
    EXPECT_EQ(timing.clock_period, 2500ns);
    EXPECT_LT(timing.uncertainty, 125ns);
    EXPECT_EQ(timing.low, model::never);
    EXPECT_EQ(timing.bus_free, model::never);
  }
}

TEST(EitherTable, GivesNoClockIfItsTimesAreTooCoarse) {
  const decoding decoded = decode(
      "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.101,1,0x50,0x01,Write,ACK\n"
      "0.101,1,0x50,0x02,Write,ACK\n0.102,1,0x50,0x03,Write,ACK\n0.102,2,0x50,0x04,Write,ACK\n");
  EXPECT_EQ(decoded.traffic, "[50w 01 02 03 ][50w 04 ]");
  EXPECT_EQ(decoded.timings.at(0).clock_period, model::never);
}

TEST(EitherTable, IsDrawnAsLinesThatDecodeToTheSameBytes) {
  for (const auto format : {capture_format::analyser_export, capture_format::data_table}) {
    EXPECT_EQ(decode(replaced(decode(sample(format)).lines, "SDA\n", "SDA\n0,1,1\n")).traffic,
              sample_traffic);
  }
}

}  // namespace
}  // namespace is31sim::tests
