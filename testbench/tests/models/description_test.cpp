// What every part must get right about itself, since all other code relies on it.
#include <gmock/gmock.h>

#include "testbench/tests/models/bare_chip.h"

namespace is31sim::tests {
namespace {

using ::testing::ElementsAre;

TEST(EveryPart, IsListedUnderItsIdAndFoundByItsNames) {
  for (const model::part_info& each : model::all_parts()) {
    EXPECT_EQ(&model::info(each.id), &each) << each.name;
    EXPECT_EQ(model::find_part(each.name), &each) << each.name;
    EXPECT_EQ(model::find_part(each.number), &each) << each.name;
  }
}

TEST(EveryPart, FitsTheCapacitiesAndWiresEveryLed) {
  for (const model::part_info& each : model::all_parts()) {
    SCOPED_TRACE(each.name);
    EXPECT_LE(each.rows(), model::max_rows);
    EXPECT_LE(each.columns(), model::max_columns);
    EXPECT_LE(each.pins.count(), model::max_pins);
    EXPECT_LE(each.engine_count, model::max_engines);
    EXPECT_FALSE(each.pwm_modes.empty());
    ASSERT_THAT(each.pins.of_row, ::testing::SizeIs(each.rows()));
    ASSERT_THAT(each.pins.of_cell, ::testing::SizeIs(each.cell_count()));
    for (int cell = 0; cell < each.cell_count(); ++cell) {
      EXPECT_EQ(each.pins.of_cell[cell] >= 0, model::led_of(each, cell).has_value()) << cell;
    }
  }
}

TEST(EveryPart, ReadsBackTheNameOfEachLedAndThePlaceOfEachPwmByte) {
  for (const model::part_info& each : model::all_parts()) {
    for (int led = 0; led < each.led_count(); ++led) {
      const auto range = each.leds.parse(model::led_name(each, led));
      EXPECT_THAT(range ? range->leds() : std::vector<int>{}, ElementsAre(led)) << each.name;
      for (const int cell : model::cells_of(each, led)) {
        const model::register_place place =
            each.registers.place_of(model::register_kind::pwm, cell);
        EXPECT_EQ(model::describe_register(each, place.page, place.address).index, cell);
      }
    }
  }
}

TEST(EveryPart, PowersOnWithTheResetValuesOfItsMapWhoseBlocksDoNotOverlap) {
  for (const model::part_info& each : model::all_parts()) {
    const bare_chip chip{each.id, [](auto& setup) { setup.config.frames_start_random = false; }};
    for (const model::register_block& block : each.registers.blocks()) {
      const int page = std::max(block.page, 0);
      for (int address = block.first; address <= block.last; ++address) {
        EXPECT_EQ(each.registers.find(page, address), &block) << each.name << ' ' << block.name;
        EXPECT_EQ(chip->peek(page, address), block.reset_value) << each.name << ' ' << block.name;
      }
    }
  }
}

std::vector<int> leds_in(const model::led_grid& grid, std::string_view pattern) {
  const std::optional<model::led_range> range = grid.parse(pattern);
  return range ? range->leds() : std::vector<int>{};
}

TEST(LedNames, MayHaveNoColumnPrefix) {
  const model::led_grid grid{{"C", 9}, "_", {"", 16}};
  EXPECT_EQ(grid.name(2 * 16 + 4), "C3_5");
  EXPECT_EQ(grid.run_name(8, 15), "C1_9-16");
  EXPECT_THAT(leds_in(grid, "c3_5"), ElementsAre(36));
  EXPECT_THAT(leds_in(grid, "C1-2_15-16"), ElementsAre(14, 15, 30, 31));
  EXPECT_EQ(leds_in(grid, "C3_*").size(), 16U);
  EXPECT_EQ(leds_in(grid, "*").size(), 144U);
  for (const char* wrong : {"C3-5", "C10_1", "C3_17", "C3_0", "3_5", "C3_5_1", "C4-3_1", ""}) {
    EXPECT_FALSE(grid.parse(wrong)) << wrong;
  }
  EXPECT_TRUE(grid.may_begin_pattern("C3_5"));
  EXPECT_FALSE(grid.may_begin_pattern("cyan"));
}

TEST(LedNames, UseThePartsOwnPrefixes) {
  const model::led_grid grid{{"CB", 12}, ".", {"CA", 16}};
  EXPECT_EQ(grid.name(36), "CB3.CA5");
  EXPECT_THAT(leds_in(grid, "CB2-CB3.CA5"), ElementsAre(20, 36));
  EXPECT_EQ(leds_in(grid, "CB3.*").size(), 16U);
  EXPECT_FALSE(grid.parse("SW3.CS5"));
  EXPECT_FALSE(grid.parse("CA5.CB3"));
}

}  // namespace
}  // namespace is31sim::tests
