// The formats that have edges, and what holds for all five.
#include "testbench/tests/capture/decoding.h"
#include "testbench/tests/capture/stored_zip.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

constexpr auto vcd = capture_format::vcd;
constexpr auto raw_csv = capture_format::raw_csv;

TEST(AnyFormat, IsToldByItsContent) {
  for (const capture_format format : all_capture_formats) {
    EXPECT_EQ(decode(sample(format)).traffic, sample_traffic) << static_cast<int>(format);
  }
}

TEST(AnyFormat, MayBeginBeforeTheTrigger) {
  for (const capture_format format : all_capture_formats) {
    const decoding decoded = decode(capture_writer(-90'000).play(sample_scenario).write(format));
    EXPECT_EQ(decoded.traffic, sample_traffic);
    EXPECT_GE(decoded.starts.at(0), 0ns);
    EXPECT_EQ(decoded.starts.at(1) - decoded.starts.at(0), 73'500ns);
  }
}

TEST(AnyFormat, ReadsTheSameHoweverItWasSaved) {
  for (const auto format :
       {vcd, raw_csv, capture_format::analyser_export, capture_format::data_table}) {
    for (const std::string& form : saved_forms(sample(format), format != vcd)) {
      EXPECT_EQ(refusal(form), std::string("not refused: ") + sample_traffic)
          << form.substr(0, 200);
    }
  }
}

TEST(AnyFormat, SaysWhatElseAFileIs) {
  EXPECT_THAT(refusal(""), HasSubstr("file: the file is empty; replay reads a VCD"));
  EXPECT_THAT(refusal("w2@0x50 0xfe 0xc5\n"), HasSubstr("no header that is known"));
  EXPECT_THAT(refusal("\x1f\x8b\x08"), HasSubstr("zcat"));
  EXPECT_THAT(refusal("<SALEAE>"), HasSubstr("export the raw data as CSV"));
  EXPECT_THAT(refusal(stored_zip({{"meta.json", "{}"}})), HasSubstr(".sal"));
  EXPECT_THAT(refusal(stored_zip({{"header", ""}, {"L-0/0", ""}})), HasSubstr("DSView"));
  EXPECT_THAT(refusal("Time[s],Packet ID,Address,Read/Write,Data\n"), HasSubstr("KingstVIS"));
  EXPECT_THAT(refusal("Id,Time[ns],1:I\u00b2C: Address/Data\n"), HasSubstr("DSView"));
  EXPECT_THAT(
      [] {
        capture::open_capture({"Run.logicdata", std::string("\x7f\1\0\1", 4)});
      },
      testing::ThrowsMessage<text::input_error>(HasSubstr("Logic 1's own")));
  EXPECT_THAT(refusal(std::string(100, '\0')), HasSubstr("binary file"));
  EXPECT_THAT(refusal(std::string(5 << 20, 'x')), HasSubstr("file:1: the line is longer"));
}

TEST(Vcd, TakesAnyTimescale) {
  const std::pair<const char*, picoseconds> lows[] = {{"10us", 15ms},
                                                      {"\n100\nps\n", 150ns},
                                                      {"10 fs", picoseconds{15}},
                                                      {"62.5 ns", 93'750ns},
                                                      {"1 s", 1500s}};
  for (const auto& [scale, low] : lows) {
    EXPECT_EQ(decode(replaced(sample(vcd), "1 ns", scale)).timings.at(0).low, low) << scale;
  }
}

TEST(Vcd, ReadsASimulatorsDump) {
  std::string dump = replaced(sample(vcd), "$var wire 1 c SCL $end\n$var wire 1 d SDA $end\n", R"(
    $scope module tb $end $var wire 1 c scl $end $var wire 1 d sda $end
    $var reg 8 #1 data [7:0] $end $var real 1 $ volts $end
    $scope module dut $end $var wire 1 c scl $end $var wire 1 d sda $end $upscope $end $upscope $end
  )");
  dump = replaced(dump, "#0 1c 1d", "$dumpvars xc xd bx #1 r3.3 $ $end $comment 0c #9 $end #0");
  dump = replaced(replaced(dump, " 1d", " 0d\nzd b101 #1"), " 0c", " b0 c");
  EXPECT_EQ(decode(dump).traffic, sample_traffic);
  EXPECT_THAT(decode(dump, {"dut.scl", "tb.dut.sda"}).notes, HasSubstr("SCL is 'tb.dut.scl'"));
}

TEST(Vcd, NamesTheLineOfEachFault) {
  const std::string head = sample(vcd).substr(0, sample(vcd).find('#'));
  EXPECT_THAT(refusal(head + "#9\n#5\n#10\n"), HasSubstr("file:6: the time '#5' is earlier"));
  EXPECT_THAT(refusal(head + "#900\n#91"), HasSubstr("file:6: the file is cut short inside"));
  EXPECT_THAT(refusal(head + "#1.5\n"), HasSubstr("file:5: '#1.5' is not a time"));
  EXPECT_THAT(refusal(head + "#0\nnonsense\n"), HasSubstr("file:6: 'nonsense' is neither"));
  EXPECT_THAT(refusal(head + "#0 1q\n"), HasSubstr("file:5: no $var declares"));
  EXPECT_THAT(refusal(head + "#8985600000000001\n"), HasSubstr("limit of 104 days"));
  EXPECT_THAT(refusal(head + "#99999999999999999999\n"), HasSubstr("limit of 104 days"));
  EXPECT_THAT(refusal(replaced(head, "1 ns", "1 week")), HasSubstr("file:1: '1 week' is not"));
  EXPECT_THAT(refusal(head.substr(head.find('\n'))), HasSubstr("no unit of time"));
  EXPECT_THAT(refusal("$comment\nand so on"), HasSubstr("file:1: this section has no $end"));
}

TEST(Vcd, MayLastAHundredDays) {
  capture_writer writer;
  writer.wait(std::chrono::nanoseconds(2400h).count()).play(sample_scenario);
  for (const auto format : {vcd, raw_csv}) {
    EXPECT_EQ(decode(writer.write(format)).traffic, sample_traffic);
  }
}

TEST(RawCsv, SkipsColumnsThatAreNoLevels) {
  const std::string wide =
      replaced(replaced(sample(raw_csv), "\n", ",3.28\n"), "SCL,3.28", "SCL,VCC");
  EXPECT_EQ(decode(wide).traffic, sample_traffic);
}

TEST(RawCsv, TakesDatesAndOtherUnits) {
  const std::string clean = sample(raw_csv);
  EXPECT_EQ(decode(replaced(clean, "\n0.", "\n2024-05-01T09:30:59.")).starts.at(0), 11us);
  EXPECT_EQ(decode(replaced(clean, "[s]", "(ms)")).starts.at(0), 11ns);
}

TEST(RawCsv, NamesTheLineOfEachFault) {
  const std::string head = "Time [s],SCL,SDA\n0,1,1\n1,1,0\n";
  EXPECT_THAT(refusal(head + "0.5,0,0\n"), HasSubstr("file:4: the time '0.5' is earlier"));
  EXPECT_THAT(refusal(head + "2,0,2\n"), HasSubstr("file:4: the level of 'SDA' is '2'"));
  EXPECT_THAT(refusal(head + "2,0\n"), HasSubstr("file:4: the level of 'SDA' is ''"));
  EXPECT_THAT(refusal(head + "1,1,0,1\n"), HasSubstr("file:4: this row has 4 cells"));
  EXPECT_THAT(refusal(head + "nan,0,0\n"), HasSubstr("file:4: 'nan' is not a time"));
  EXPECT_THAT(refusal(head + "# a note\n#REF!,0,0\n"), HasSubstr("file:5: '#REF!' is not a time"));
  EXPECT_THAT(refusal(head + "500 ms,0,0\n"), HasSubstr("file:4: the time '500 ms' is earlier"));
  EXPECT_THAT(refusal(head + "1e9,0,0\n"), HasSubstr("file:4: the capture is longer"));
  EXPECT_THAT(refusal("Time" + std::string(200'000, ',') + "\n"), HasSubstr("no header"));
  EXPECT_THAT(refusal("Time,a" + std::string(200'000, ',')), HasSubstr("more channels than"));
}

constexpr auto wide_metadata =
    "[global]\nsigrok version = 0.2.0\n[device 1]\ncapturefile = logic-1\ntotal probes = 8\n"
    "samplerate = 1.25 MHz\nunitsize = 3\nprobe2 = D1\nprobe10 = SCL\nprobe24 = SDA\nanalog25 = "
    "A0\n";

std::string wide_samples() {
  capture_writer writer;
  std::string samples;
  for (const auto& edge : writer.play(sample_scenario).edges()) {
    samples += {'\0', edge.scl ? '\x02' : '\0', edge.sda ? '\x80' : '\0'};
  }
  return samples;
}

TEST(Sigrok, ReadsWideSamplesFromChunksInOrderOfNumber) {
  const std::string samples = wide_samples();
  std::vector<zip_member> members = {{"analog-1-25-1", "volts"}, {"metadata", wide_metadata}};
  for (std::size_t chunk = 0; chunk * 40 < samples.size(); ++chunk) {
    members.insert(members.begin(),
                   {fmt::format("logic-1-{}", chunk + 1), samples.substr(chunk * 40, 40)});
  }
  ASSERT_GT(members.size(), 12U);
  const decoding decoded = decode(stored_zip(members));
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_EQ(decoded.starts.at(0), 800ns);

  members.erase(members.begin() + 1);
  EXPECT_THAT(refusal(stored_zip(members)), HasSubstr("are missing"));
}

TEST(Sigrok, ReadsTheOneChunkOfAnOldFile) {
  EXPECT_EQ(decode(stored_zip({{"logic-1", wide_samples()}, {"metadata", wide_metadata}})).traffic,
            sample_traffic);
}

TEST(Sigrok, WithNoSampleRateGivesBytesAndNoTiming) {
  const decoding decoded = decode(stored_zip(
      {{"logic-1", wide_samples()}, {"metadata", replaced(wide_metadata, "samplerate", "other")}}));
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_EQ(decoded.timings.at(0).clock_period, model::never);
  EXPECT_THAT(decoded.notes, HasSubstr("states no rate"));
}

TEST(Sigrok, RefusesWhatIsDamagedOrTooLarge) {
  const auto with = [](const std::string& metadata, std::uint32_t size) {
    return refusal(stored_zip(
        {{"metadata", metadata}, {"logic-1-1", wide_samples(), size}, {"logic-1-2", "abc", size}}));
  };
  EXPECT_THAT(with(wide_metadata, 0x80000001), HasSubstr("limit of 4 GiB"));
  EXPECT_THAT(with(wide_metadata, 3), HasSubstr("damaged"));
  EXPECT_THAT(with(replaced(wide_metadata, "1.25 M", "1 "), 1 << 30), HasSubstr("104 days"));
  EXPECT_THAT(with(replaced(wide_metadata, "1.25", "0"), 0), HasSubstr("samplerate is '0 MHz'"));
  EXPECT_THAT(with(replaced(wide_metadata, "= 3", "= 0"), 0), HasSubstr("unitsize is '0'"));
  EXPECT_THAT(with("[device 1]\nanalog1=A0\n", 0), HasSubstr("no logic channels"));
  EXPECT_THAT(refusal(sample(capture_format::sigrok).substr(0, 500)), HasSubstr("cut short"));
}

TEST(SamplePeriod, IsTheStatedOneOrElseTheGapsCommonDivisor) {
  const auto period = [](const std::string& head) {
    return decode(head + sample(vcd)).timings.at(0).uncertainty;
  };
  EXPECT_EQ(period(""), 250ns);
  EXPECT_EQ(period("META samplerate: 8000000\n"), 125ns);
  EXPECT_EQ(period("$comment\n Acquisition with 2/8 channels at 20 MHz\n$end\n"), 50ns);
  EXPECT_EQ(period("META samplerate: 1000000\n"), 250ns) << "the edges contradict the statement";
}

TEST(SamplePeriod, IsFoundBehindTimesThatWereRounded) {
  for (const double megahertz : {12.0, 16.0, 24.0, 48.0}) {
    capture_writer writer;
    writer.timing = {1373, 1129, 307};
    writer.play(sample_scenario).resample(1000 / megahertz);
    EXPECT_NEAR(decode(writer.write(raw_csv)).timings.at(0).uncertainty.count(),
                1e6 / megahertz + 1000, 1);
  }
}

TEST(SamplePeriod, ShrinksWhenLaterEdgesShowIt) {
  capture_writer writer;
  writer.send({{0x50, false, std::vector<int>(100, 0x55)}});
  writer.timing.low = 1200;
  const decoding decoded = decode(writer.play(sample_scenario).write(vcd));
  EXPECT_EQ(decoded.timings.front().uncertainty, 250ns);
  EXPECT_EQ(decoded.timings.back().uncertainty, 50ns);
}

TEST(RealEdges, GiveEachInterval) {
  const model::measured_timing timing = decode(sample(vcd)).timings.at(2);
  EXPECT_EQ(timing.clock_period, 2500ns);
  EXPECT_EQ(timing.low, 1500ns);
  EXPECT_EQ(timing.high, 1000ns);
  EXPECT_EQ(timing.data_setup, 1250ns);
  EXPECT_EQ(timing.bus_free, 2500ns);
  EXPECT_EQ(timing.start_hold, 1000ns);
  EXPECT_EQ(timing.start_setup, 1000ns);
  EXPECT_EQ(timing.stop_setup, 1000ns);
}

TEST(RealEdges, MayFallInTheSameSample) {
  for (const std::int64_t data_hold : {10, 1490}) {
    capture_writer writer;
    writer.timing.data_hold = data_hold;
    writer.play(sample_scenario).resample(900);
    EXPECT_EQ(decode(writer.write(vcd)).traffic, sample_traffic);
  }
}

TEST(RealEdges, MayHideAStartAndAStop) {
  capture_writer writer;
  writer.play("wait 1ms\nw1@0x50 0x01\nwait 1ms\nw1@0x50 0x02\nwait 1ms\n");
  // SDA now falls with SCL at each START, and SCL rises with SDA at each STOP.
  std::string text = "Time [ns],SCL,SDA\n0,1,1\n";
  const auto& edges = writer.edges();
  for (std::size_t at = 1; at < edges.size(); ++at) {
    const bool is_start = edges[at].scl && !edges[at].sda && edges[at - 1].scl;
    const bool before_stop = edges[at].scl && !edges[at].sda && edges[at + 1].scl;
    if (!is_start && !before_stop) {
      text += fmt::format("{},{:d},{:d}\n", edges[at].ns, edges[at].scl, edges[at].sda);
    }
  }
  EXPECT_EQ(decode(text + "9000000,1,1\n").traffic, "[50w 01 ][50w 02 ]");
}

TEST(RealEdges, MayShowSclDippingAsSdaFallsForAStart) {
  const decoding decoded =
      decode(replaced(sample(vcd), "#84500 1c 0d\n", "#84500 0c 0d\n#84510 1c 0d\n"));
  EXPECT_EQ(decoded.traffic, sample_traffic);
  EXPECT_EQ(decoded.timings.at(1).low, 1500ns);
  EXPECT_LT(decoded.timings.at(1).uncertainty, 15ns);
}

TEST(RealEdges, MayBeginAndEndInsideATransaction) {
  capture_writer writer;
  writer.play(sample_scenario).keep(40'000, 200'000);
  const decoding decoded = decode(writer.write(vcd));
  EXPECT_EQ(decoded.traffic, "[51w- ][50w f1 [50r ");
  EXPECT_THAT(decoded.notes, HasSubstr("begins inside a transaction"));
  EXPECT_THAT(decoded.notes, HasSubstr("last transaction is cut short"));
}

TEST(RealEdges, BeginWithTheStartThatTriggeredThemIfNothingCameBefore) {
  capture_writer writer;
  writer.play(sample_scenario).keep(11'750, 1'000'000);
  EXPECT_EQ(decode(writer.write(vcd)).traffic, "[51w- ][50w f1 [50r 04 2c- ]");
  const decoding whole = decode(writer.write(vcd), {"", "", true});
  EXPECT_EQ(whole.traffic, sample_traffic);
  EXPECT_EQ(whole.timings.at(0).start_hold, model::never);
}

TEST(RealEdges, DoNotTakeTheTimingOfAGlitchForTheTransactionAfterIt) {
  const decoding decoded =
      decode(replaced(sample(vcd), "#0 1c 1d", "#0 #100 0d #200 0c #300 1c 1d"));
  EXPECT_EQ(decoded.traffic, std::string("[]") + sample_traffic);
  EXPECT_EQ(decoded.timings.at(0).low, model::never);
  EXPECT_EQ(decoded.timings.at(1).low, 1500ns);
}

}  // namespace
}  // namespace is31sim::tests
