#include "testbench/cli/demos/demos.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "testbench/support/text/errors.h"
#include "testbench/tests/driver/boards.h"
#include "testbench/tests/support/command.h"

namespace is31sim::tests {
namespace {

run_result run_strictly(const demos::demo& demo, const board_spec& board,
                        timing_corner corner = timing_corner::typical) {
  simulation sim(board, program_in(corner));
  demo.run(sim);
  EXPECT_EQ(broken_rules(sim), "") << demo.name << " on " << model::info(board.chips[0].id).name;
  return sim.finish(run_ending::completed);
}

const demos::demo& demo_named(std::string_view name) {
  return *std::find_if(demos::all().begin(), demos::all().end(),
                       [&](const demos::demo& each) { return each.name == name; });
}

bool suits(const demos::demo& demo, part id) {
  return model::info(demo.board.chips[0].id).family == model::info(id).family;
}

TEST(Demos, PassStrictlyInAllCornersAndShowEveryRegisterMap) {
  std::set<const model::chip_family*> shown;
  for (const demos::demo& demo : demos::all()) {
    for (const auto corner : {timing_corner::typical, timing_corner::fast, timing_corner::slow}) {
      const run_result result = run_strictly(demo, demo.board, corner);
      EXPECT_TRUE(result.passed) << demo.name;
      EXPECT_GT(result.supply.final_ma, 20) << demo.name << " should end on a picture";
      EXPECT_LT(result.time, std::chrono::seconds{2}) << demo.name;
    }
    shown.insert(model::info(demo.board.chips[0].id).family);
  }
  for (const model::part_info& each : model::all_parts()) {
    EXPECT_EQ(shown.count(each.family), 1U) << each.name;
  }
}

TEST(Demos, RunOnAnyBoardOfTheirKindAndRefuseTheOther) {
  for (const demos::demo& demo : demos::all()) {
    for (const model::part_info& each : model::all_parts()) {
      const auto addresses = model::address_options(each);
      board_spec board =
          board_with({{each.id, addresses.back().address}, {each.id, addresses[1].address}});
      std::vector<int>& positions = board.chips[1].led_colours;
      positions.assign(each.led_count(), default_colour);
      for (int led = 0; led < each.led_count(); led += 5) {
        positions[led] = empty_position;
      }
      if (suits(demo, each.id)) {
        EXPECT_TRUE(run_strictly(demo, board).passed) << demo.name << " on " << each.name;
      } else {
        EXPECT_THROW(run_strictly(demo, board), text::input_error);
      }
    }
  }
}

TEST(Demos, SyncNeedsOneWire) {
  const demos::demo& demo = demo_named("sync");
  board_spec board = demo.board;
  board.chips[1].sync = "other";
  EXPECT_THROW(run_strictly(demo, board), text::input_error);
}

TEST(Demos, TheMainOneHasShadesAndEndsBreathing) {
  const demos::demo& demo = demos::all().front();
  const run_result result = run_strictly(demo, demo.board);
  std::set<int> shades;
  int breathing = 0;
  for (const led_result& led : result.chips[0].leds) {
    shades.insert(led.pwm);
    breathing += led.breathing ? 1 : 0;
  }
  EXPECT_GE(shades.size(), 8);
  EXPECT_GT(breathing, 0);
  EXPECT_TRUE(result.findings.empty()) << "not even a note";
}

TEST(Demos, TheMainOnesWaveformIsSmall) {
  const sandbox folder;
  const command_result result = folder.run("is31sim demo --strict --vcd demo.vcd");
  ASSERT_EQ(result.status, 0) << result;
  EXPECT_LT(folder.read("demo.vcd").size(), 4'000'000);
}

TEST(Demos, MakeGoodEveryLostByte) {
  const sandbox folder;
  for (const std::string name : {"heart", "faults", "bar", "scaling"}) {
    const command_result result = folder.run("is31sim demo --sweep " + name);
    EXPECT_EQ(result.status, 0) << result;
  }
}

TEST(Demos, FaultsMarksTheRowAndColumnOfEach) {
  const demos::demo& demo = demo_named("faults");
  const run_result result = run_strictly(demo, demo.board);
  const auto& leds = result.chips[0].leds;
  const auto marked =
      std::count_if(leds.begin(), leds.end(), [](const led_result& led) { return led.pwm == 200; });
  EXPECT_EQ(marked, 4 * 11 - 2);  // the two crosses meet twice
}

}  // namespace
}  // namespace is31sim::tests
