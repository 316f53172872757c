// The rules of the 3731, the 3741 and the SNLED27351, and the general ones on those parts.
#include <gmock/gmock.h>

#include "testbench/tests/rules/kit.h"

namespace is31sim::rule_tests {
namespace {

using ::testing::HasSubstr;

// For the two parts at 0x74, whose pages have no lock.
std::string on_page(int number, const std::string& transactions) {
  return send({0xfd, number}, 0x74) + transactions;
}
std::string put(int page_number, std::initializer_list<int> bytes) {
  return on_page(page_number, send(bytes, 0x74));
}

const std::string one_3731 = chip("3731@0x74");
const std::string run_frames = put(0x0b, {0x0a, 1});
std::string clear_frame(int frame) {
  return on_page(frame, "w19@0x74 0x00 0xff=\nw163@0x74 0x12 0x00=\n");
}
const std::string lit_3731 = one_3731 + clear_frame(0) + put(0, {0x24, 0xb5}) + run_frames;

const std::string one_3741 = chip("3741A@0x30");
const std::string scaled = fill(2, 0x00, 180, 0xff, 0x30) + fill(3, 0x00, 171, 0xff, 0x30);
const std::string run_3741 = set(4, {0x00, 0x01, 0x01}, 0x30);
const std::string running_3741 = one_3741 + scaled + run_3741;

const std::string one_snled = chip("SNLED27351@0x74");
const std::string running_snled = on_page(0, "w25@0x74 0x00 0xff=\n") + put(3, {0x00, 1});

std::string again(int times, const std::string& line) {
  return times == 0 ? "" : line + again(times - 1, line);
}

TEST(FrameRules, NotCleared) {
  const std::string play_once = put(0x0b, {0x00, 0x08, 0x00, 0x11, 0x01});
  expect_fires(
      "frame-not-cleared",
      {{"never", one_3731 + run_frames},
       {"PWM only", one_3731 + on_page(0, "w145@0x74 0x24 0x00=\n") + put(0, {0x00, 0x01}) +
                        put(0, {0x24, 9}) + put(0x0b, {0x05, 0x09}) + run_frames},
       {"cleared late", one_3731 + run_frames + wait("100ms") + clear_frame(0)},
       {"another is shown", lit_3731 + put(0x0b, {0x01, 5})},
       {"where autoplay rests", lit_3731 + play_once + wait("20ms")}});
  expect_quiet("frame-not-cleared",
               {{"cleared", lit_3731},
                {"all switched off", one_3731 + on_page(0, "w19@0x74 0x00 0x00=\n") + run_frames},
                {"frames=zero", chip("3731@0x74 frames=zero") + run_frames},
                {"a late capture", one_3731 + run_frames, plain.late_capture()},
                {"it rests on a clear one", lit_3731 + clear_frame(1) + play_once + wait("20ms")}});
}

TEST(FrameRules, WakingFirstIsAFlash) {
  expect_fires("stale-picture", {{"woken first", one_3731 + run_frames + clear_frame(0)}});
  expect_quiet("stale-picture", {{"woken last", lit_3731}});
}

TEST(FrameRules, ReadWhileRunning) {
  const std::string read_blink_bits = on_page(0, "w1@0x74 0x12 r1\n");
  expect_fires("frame-read-while-running", {{"running", lit_3731 + read_blink_bits}});
  expect_quiet("frame-read-while-running",
               {{"shut down", lit_3731 + put(0x0b, {0x0a, 0}) + read_blink_bits},
                {"the function page", lit_3731 + "w1@0x74 0x07 r1\n"}});
}

TEST(FrameRules, EmptyPositionsAndAudio) {
  const run_options last_is_empty = plain.with([](board_spec& board) {
    board.chips[0].led_colours.assign(144, default_colour);
    board.chips[0].led_colours.back() = empty_position;
  });
  expect_fires("empty-position-on", {{"all on", lit_3731, last_is_empty}});
  expect_quiet("empty-position-on", {{"off", lit_3731 + put(0, {0x11, 0x7f}), last_is_empty}});
  expect_fires("audio-not-modelled", {{"play", lit_3731 + put(0x0b, {0x00, 0x10})},
                                      {"modulation", lit_3731 + put(0x0b, {0x06, 0x01})}});
  expect_quiet("audio-not-modelled", {{"gain alone", lit_3731 + put(0x0b, {0x0b, 0x0f})}});
}

TEST(FrameRules, AFrameThatIsNotOnShowMayHoldTheOnlyLight) {
  const std::string second_frame = one_3731 + on_page(0, "w181@0x74 0x00 0x00=\n") + clear_frame(1);
  expect_quiet("led-switched-off", {{"shown later", second_frame + put(1, {0x24, 9}) +
                                                        put(0x0b, {0x01, 1}) + run_frames}});
}

// 144 LEDs at 3.222 mA and 3.5 V are 1.6 W, and 1.17 W reach the rated 85 degrees.
TEST(FrameRules, HeatFollowsAutoplay) {
  const auto playing = [](int hot_frames) {
    std::string text = chip("3731@0x74 vf=1.5V");
    for (int frame = 0; frame < 4; ++frame) {
      text += clear_frame(frame) + (frame >= 4 - hot_frames ? "w145@0x74 0x24 0xff=\n" : "");
    }
    return text + put(0x0b, {0x00, 0x08, 0x00, 0x04, 0x00}) + run_frames + wait("3605s");
  };
  expect_fires("over-temperature", {{"1408 ms at a time", playing(2)}});
  expect_quiet("over-temperature", {{"704 ms at a time", playing(1)}});
}

TEST(FrameRules, SdbLowIsNamedAsWhyNothingAnswers) {
  EXPECT_THAT(words_of("no-ack", one_3731 + "pin u1 SDB 0\n" + run_frames),
              HasSubstr("SDB is low"));
}

TEST(ScalingRules, BurstRepeated) {
  const std::string chunk = "w20@0x30 0x00 0x20+\n";
  const std::string second_page = running_3741 + page(1, 0x30);
  expect_fires("burst-repeated", {{"to the end", second_page + again(9, chunk)},
                                  {"then more", second_page + again(9, chunk) + page(0, 0x30)}});
  expect_quiet("burst-repeated", {{"a redraw", second_page + again(20, chunk)},
                                  {"slowly", second_page + again(9, chunk + wait("5ms"))}});
}

TEST(ScalingRules, SpeakOfScalingAndOsde) {
  EXPECT_THAT(words_of("led-switched-off", one_3741 + run_3741 + set(1, {0xaa, 9}, 0x30)),
              testing::AllOf(HasSubstr("scaling byte is never set"), HasSubstr("AAh on page 3")));
  const std::string opens = running_3741 + set(4, {0x00, 0x03}, 0x30) + wait("1ms");
  const std::string shorts = set(4, {0x00, 0x05}, 0x30) + wait("1ms") + fetch(4, 0x03, 45, 0x30);
  EXPECT_THAT(words_of("detect-not-started", opens + shorts), HasSubstr("Clear OSDE"));
  expect_quiet("detect-not-started", {{"by way of 0", opens + run_3741 + shorts}});
}

TEST(RowRules, NotScanned) {
  const std::string nine_rows = one_snled + running_snled + put(3, {0x14, 3});
  expect_fires("row-not-scanned",
               {{"CB10", nine_rows + put(1, {0x90, 9})},
                {"SW9", running_3741 + set(4, {0x00, 0x11}, 0x30) + set(1, {0xaa, 9}, 0x30)}});
  expect_quiet("row-not-scanned", {{"CB9", nine_rows + put(1, {0x8f, 9})},
                                   {"a fill", nine_rows + on_page(1, "w193@0x74 0x00 0x09=\n")}});
}

TEST(SleepRules, Disturbed) {
  const std::string asleep = one_snled + chip("3733@0x50") + page(0) + put(3, {0x1a, 2});
  expect_fires("sleep-disturbed", {{"by a neighbour", asleep + page(1)}});
  expect_quiet("sleep-disturbed", {{"left alone", asleep + wait("1s")},
                                   {"woken on purpose", asleep + page(1) + running_snled}});
}

}  // namespace
}  // namespace is31sim::rule_tests
