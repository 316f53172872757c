// Pixels, the current limit, and taking over a running chip.
#include <gmock/gmock.h>

#include <random>

#include "testbench/tests/driver/background.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

IS31_PIXEL_TABLE(corners) = {
    {0, 0, 0, {1, 1}, {2, 1}, {3, 1}},
    {2, 0, 0, {4, 16}, {5, 16}, {6, 16}},
    {0, 1, 1, {3, 0}, {2, 0}, {1, 0}},
    {2, 1, 1, {28, 0}, {}, {}},
};

class DriverPanel : public testing::Test {
 protected:
  DriverPanel() {
    matrix.begin();
    outputs.begin();
  }
  int matrix_pwm(int sw, int cs) const { return u1.peek(1, 16 * (sw - 1) + cs - 1); }
  int output_pwm(int output) const { return u2.peek(0, 4 + output); }

  board bench;
  chip_handle& u1 = bench.add("3733@0x50");
  chip_handle& u2 = bench.add("3235a@0x3c");
  is31::is31fl3733 matrix{bench.i2c(), 0x50};
  is31::is31fl3235a outputs{bench.i2c(), 0x3c};
  is31::panel_chip chips[2] = {{matrix, 20000}, {outputs, 3300}};
  is31::panel<4> screen{chips, corners};
};

TEST_F(DriverPanel, DrawsByIndexAndByPlaceAcrossParts) {
  EXPECT_EQ(screen.width(), 3);
  EXPECT_EQ(screen.height(), 2);
  EXPECT_TRUE(screen.set_pixel(1, {10, 20, 255}));
  EXPECT_TRUE(screen.set_pixel(0, 1, {1, 2, 3}));
  EXPECT_TRUE(screen.set_pixel(2, 1, {5, 90, 7}));
  EXPECT_FALSE(screen.set_pixel(1, 0, {9, 9, 9}));
  EXPECT_FALSE(screen.set_pixel(256, 0, {9, 9, 9}));
  EXPECT_FALSE(screen.set_pixel(4, {9, 9, 9}));
  ASSERT_EQ(screen.flush(), is31::status::ok);
  EXPECT_THAT(
      (std::vector{matrix_pwm(4, 16), matrix_pwm(5, 16), matrix_pwm(6, 16), matrix_pwm(1, 1),
                   output_pwm(3), output_pwm(2), output_pwm(1), output_pwm(28)}),
      testing::ElementsAre(10, 20, 255, 0, 1, 2, 3, 90));
}

TEST_F(DriverPanel, DrawsAWholePictureOrImageAndScalesIt) {
  const is31::rgb colours[] = {{2, 0, 0}, {4, 0, 0}, {6, 0, 0}, {8, 0, 0}, {10, 0, 0}, {12, 0, 0}};
  const auto reds = [&] {
    EXPECT_EQ(screen.flush(), is31::status::ok);
    return std::vector{matrix_pwm(1, 1), matrix_pwm(4, 16), output_pwm(3), output_pwm(28)};
  };
  screen.draw(colours);
  EXPECT_THAT(reds(), testing::ElementsAre(2, 4, 6, 8));
  screen.draw(colours, 3, 2);
  EXPECT_THAT(reds(), testing::ElementsAre(2, 6, 8, 12));
  screen.set_brightness(127);
  EXPECT_THAT(reds(), testing::ElementsAre(1, 3, 4, 6));
}

TEST_F(DriverPanel, ABoundOnPixelsSpreadsTheWorkOverFlushes) {
  screen.set_pixels_per_flush(2);
  screen.fill({7, 7, 7});
  int flushes = 1;
  for (; screen.flush() == is31::in_progress; ++flushes) {
    EXPECT_EQ(output_pwm(28), 0);
  }
  EXPECT_EQ(flushes, 5);  // twice through four pixels, and the two turns between
  EXPECT_EQ(output_pwm(28), 7);
}

TEST_F(DriverPanel, ATableThatNamesNoLedIsReported) {
  const is31::pixel no_led[] = {{0, 0, 0, {13, 1}, {}, {}}};
  const is31::pixel no_chip[] = {{0, 0, 2, {1, 1}, {}, {}}};
  EXPECT_EQ(is31::panel<1>(chips, no_led).flush(), is31::status::invalid_argument);
  EXPECT_EQ(is31::panel<1>(chips, no_chip).flush(), is31::status::invalid_argument);
}

TEST_F(DriverPanel, ALimitThatCannotBeKeptIsRefusedAndLeavesThePixelsDark) {
  EXPECT_EQ(screen.limit_current(13), is31::status::ok);
  EXPECT_EQ(screen.limit_current(12), is31::status::invalid_argument);  // 3 mA and 9 mA with no LED
  is31::panel_chip no_rext[] = {matrix, outputs};
  is31::panel<4> unknown(no_rext, corners);
  EXPECT_EQ(unknown.limit_current(500), is31::status::invalid_argument);
  unknown.fill({255, 255, 255});
  EXPECT_EQ(unknown.flush(), is31::status::ok);
  EXPECT_EQ(bench.timing().first_light, std::nullopt);
}

// Every LED of a chip is a pixel.
template <typename Chip, int Columns>
is31::pixel one_led_each(std::uint16_t index) {
  const auto x = static_cast<std::uint8_t>(index % Columns);
  const auto y = static_cast<std::uint8_t>(index / Columns);
  const auto column = static_cast<std::uint8_t>(x + 1);
  const auto row = static_cast<std::uint8_t>(y + 1);
  return {x,  y, 0, has_rows<Chip> ? is31::led_place{row, column} : is31::led_place{column, 0},
          {}, {}};
}

template <typename Chip, int Rows, int Columns>
void expect_just_under_budget(const std::string& part, int address, std::uint32_t rext_ohms) {
  board bench;
  bench.add(part + "@" + std::to_string(address) +
            (rext_ohms != 0 ? ",rext=" + std::to_string(rext_ohms) : ""));
  bench.set_corner(current_corner::maximum);
  Chip leds(bench.i2c(), address);
  is31::panel_chip chips[] = {{leds, rext_ohms}};
  is31::panel<Rows * Columns> screen(chips, one_led_each<Chip, Columns>);
  leds.begin();
  ASSERT_EQ(screen.limit_current(280), is31::status::ok);
  screen.fill({255, 255, 255});
  ASSERT_EQ(screen.flush(), is31::status::ok);
  EXPECT_LE(bench.supply().max_ma, 280) << part;
  EXPECT_GT(bench.supply().final_ma, 0.96 * 280) << part;
}

TEST(DriverLimit, FullWhiteComesJustUnderTheBudgetOnEachPartAtItsHighestCurrent) {
  expect_just_under_budget<is31::is31fl3733, 12, 16>("3733", 0x50, 20000);
  expect_just_under_budget<is31::is31fl3733b, 12, 16>("3733b", 0x50, 27000);
  expect_just_under_budget<is31::is31fl3737, 12, 12>("3737", 0x50, 20000);
  expect_just_under_budget<is31::is31fl3737b, 12, 12>("3737b", 0x50, 22000);
  expect_just_under_budget<is31::is32fl3738, 6, 8>("3738", 0x50, 20000);
  expect_just_under_budget<is31::is31fl3235a, 1, 28>("3235a", 0x3c, 3300);
  expect_just_under_budget<is31::is31fl3736, 12, 8>("3736", 0x50, 20000);
  expect_just_under_budget<is31::is31fl3736b, 12, 8>("3736b", 0x50, 20000);
  expect_just_under_budget<is31::is31fl3236, 1, 36>("3236", 0x3c, 3300);
  expect_just_under_budget<is31::is31fl3236a, 1, 36>("3236a", 0x3c, 5100);
  expect_just_under_budget<is31::is31fl3731, 9, 16>("3731", 0x74, 20000);
  expect_just_under_budget<is31::is31fl3741, 9, 39>("3741", 0x30, 10000);
  expect_just_under_budget<is31::is31fl3741a, 9, 39>("3741a", 0x30, 30000);
  expect_just_under_budget<is31::snled27351, 12, 16>("snled27351", 0x74, 0);
}

TEST(DriverLimit, AShorterScanCountsAsBrighter) {
  board bench;
  bench.add("3741@0x30");
  bench.set_corner(current_corner::maximum);
  is31::is31fl3741 leds(bench.i2c(), 0x30);
  is31::panel_chip chips[] = {{leds, 10000, 255, 0, 3}};
  is31::panel<3 * 39> screen(chips, one_led_each<is31::is31fl3741, 39>);
  leds.begin();
  leds.set_rows(3);
  ASSERT_EQ(screen.limit_current(500), is31::status::ok);
  screen.fill({255, 255, 255});
  ASSERT_EQ(screen.flush(), is31::status::ok);
  EXPECT_THAT(bench.supply().max_ma, testing::AllOf(testing::Gt(485), testing::Le(500)));
}

// 64 pixels on a 3733, 16 on a 3738 and 9 on a 3235A.
is31::pixel three_parts(std::uint16_t index) {
  const auto place = [&](int colour) {
    const int cells[][2] = {{index / 16 * 3 + colour + 1, index % 16 + 1},
                            {(index - 64) / 8 * 3 + colour + 1, index % 8 + 1},
                            {(index - 80) * 3 + colour + 1, 0}};
    const int* const at = cells[(index >= 64) + (index >= 80)];
    return is31::led_place{static_cast<std::uint8_t>(at[0]), static_cast<std::uint8_t>(at[1])};
  };
  return {static_cast<std::uint8_t>(index),
          0,
          static_cast<std::uint8_t>((index >= 64) + (index >= 80)),
          place(0),
          place(1),
          place(2)};
}

// Bright stretches that jump about, which is when old and new values together draw the most.
void draw_at_random(is31::panel_base& screen, std::mt19937& random) {
  const unsigned first = random() % screen.size();
  const unsigned length = random() % screen.size();
  const unsigned floor = random() % 2 * 255;
  for (std::uint16_t index = 0; index < screen.size(); ++index) {
    const bool lit = (index + first) % screen.size() <= length;
    const auto value = [&] { return static_cast<std::uint8_t>(lit ? random() | floor : 0); };
    screen.set_pixel(index, {value(), value(), value()});
  }
}

template <template <typename> typename Kind, typename Bus, typename Step>
void play_random_pictures(board& bench, Bus& bus, std::mt19937& random, Step step) {
  const int budget_ma = 60 + static_cast<int>(random() % 700);
  const auto gcc = static_cast<std::uint8_t>(100 + random() % 156);
  Kind<is31::is31fl3733> first(bus, 0x50);
  Kind<is31::is32fl3738> second(bus, 0x55);
  Kind<is31::is31fl3235a> third(bus, 0x3c);
  is31::panel_chip chips[] = {{first, 20000, gcc}, {second, 33000}, {third, 3300, 255, 1}};
  is31::panel<89> screen(chips, three_parts);
  ASSERT_EQ(screen.limit_current(budget_ma), is31::status::ok);
  screen.set_pixels_per_flush(random() % 2 * (5 + random() % 40));
  first.begin(gcc);
  second.begin();
  third.begin();
  third.set_led(28, 255);

  for (int picture = 0; picture < 40; ++picture) {
    draw_at_random(screen, random);
    if (random() % 3 == 0) {
      bench.lose_byte(1 + random() % 300);
    } else if (random() % 6 == 0) {
      bench.chip("u" + std::to_string(1 + random() % 3)).go_absent(20ms);
    }
    for (unsigned steps = 1 + random() % 50; steps > 0 && step(screen) == is31::in_progress;) {
      --steps;
    }
  }
  screen.fill({255, 255, 255});
  for (int steps = 0; step(screen) != is31::status::ok; ++steps) {
    ASSERT_LT(steps, 10000);
  }
  EXPECT_LE(bench.supply().max_ma, budget_ma);
  // Two PWM steps of every LED are 14 mA.
  EXPECT_GT(bench.supply().final_ma, budget_ma - 14);
}

template <typename Chip>
using blocking = Chip;
template <typename Chip>
using small_queue = is31::queued<Chip, 96>;

TEST(DriverLimit, RandomPicturesNeverPassTheBudgetThoughBytesAndChipsGoMissing) {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937 random(seed);
    board bench;
    for (const char* chip : {"3733@0x50", "3738@0x55,rext=33k", "3235a@0x3c"}) {
      bench.add(chip);
    }
    bench.set_corner(current_corner::maximum);
    if (seed % 3 == 0) {
      play_random_pictures<blocking>(bench, bench.i2c(), random,
                                     [](is31::panel_base& screen) { return screen.flush(); });
      continue;
    }
    dma_bus dma(bench);
    is31::background_bus sliced(bench.i2c(), 32);
    is31::background_bus& bus = seed % 3 == 1 ? dma : sliced;
    main_loop loop(bench, bus);
    play_random_pictures<small_queue>(bench, bus, random,
                                      [&](is31::panel_base& screen) { return loop.turn(screen); });
  }
}

TEST_F(DriverPanel, AMissingChipKeepsItsShareOfTheBudgetAndTheOthersGoOn) {
  ASSERT_EQ(screen.limit_current(60), is31::status::ok);
  screen.set_pixel(3, {255, 0, 0});
  ASSERT_EQ(screen.flush(), is31::status::ok);
  u2.go_absent(1s);
  screen.fill({0, 0, 0});
  EXPECT_EQ(screen.flush(), is31::status::nack);
  screen.set_pixel(0, {200, 0, 0});
  EXPECT_EQ(screen.flush(), is31::status::nack);
  EXPECT_EQ(matrix_pwm(1, 1), 200);
}

// An earlier firmware has left every LED at 100. The new one draws the same, but for one LED.
template <typename Chip>
void expect_no_dark_moment(const std::string& part, int address) {
  board bench;
  const chip_handle& chip = bench.add(part + "@" + std::to_string(address));
  Chip earlier(bench.i2c(), address);
  earlier.begin();
  earlier.fill(100);
  if constexpr (std::is_base_of_v<is31::matrix_chip, Chip>) {
    earlier.set_engine(2, 2, is31::engine::first);
    earlier.start_breathing({840, 0, 840, 420});
  }
  ASSERT_EQ(earlier.flush(), is31::status::ok);
  const std::vector<led_handle> leds = chip.leds();
  const double lit_ma = leds.back().milliamps();

  double dimmest_ma = lit_ma;
  for (picoseconds time = 0us; time < 30ms; time += 50us) {
    bench.at(bench.now() + time,
             [&] { dimmest_ma = std::min(dimmest_ma, leds.back().milliamps()); });
  }
  Chip later(bench.i2c(), address);
  later.take_over();
  later.fill(100);
  is31::detail::set_pwm(later, first_led<Chip>(1), 0, 0);
  ASSERT_EQ(later.flush(), is31::status::ok);
  bench.run_for(30ms);

  EXPECT_GT(lit_ma, 1) << part;
  EXPECT_EQ(dimmest_ma, lit_ma) << part;
  EXPECT_FALSE(leds.front().is_on()) << part;
  if constexpr (std::is_base_of_v<is31::matrix_chip, Chip>) {
    EXPECT_EQ(chip.peek(2, 0x11) | chip.peek(2, 0x22), 0) << part;
  }
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty()) << part;
}

// The firmware cannot know whether the chip runs, so one that is fresh from power-on must do too.
template <typename Chip>
void expect_take_over(const std::string& part, int address) {
  expect_no_dark_moment<Chip>(part, address);
  board bench;
  const chip_handle& chip = bench.add(part + "@" + std::to_string(address));
  Chip leds(bench.i2c(), address);
  leds.take_over();
  leds.fill(100);
  ASSERT_EQ(leds.flush(), is31::status::ok);
  EXPECT_TRUE(chip.leds().back().is_on()) << part;
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty()) << part;
}

TEST(DriverTakeOver, TheOldPictureGivesWayToTheNewWithNoDarkMoment) {
  expect_take_over<is31::is31fl3733>("3733", 0x50);
  expect_take_over<is31::is31fl3737b>("3737b", 0x50);
  expect_take_over<is31::is32fl3738>("3738", 0x50);
  expect_take_over<is31::is31fl3235a>("3235a", 0x3c);
  expect_take_over<is31::is31fl3736>("3736", 0x50);
  expect_take_over<is31::is31fl3236>("3236", 0x3c);
  expect_take_over<is31::is31fl3731>("3731", 0x74);
  expect_take_over<is31::is31fl3741>("3741", 0x30);
  expect_take_over<is31::snled27351>("snled27351", 0x74);
}

TEST(DriverTakeOver, ASyncGroupKeepsItsRoles) {
  board bench;
  bench.add("3733@0x50");
  bench.add("3733@0x53");
  for (const bool is_running : {false, true}) {
    is31::is31fl3733 master(bench.i2c(), 0x50), slave(bench.i2c(), 0x53);
    is31::matrix_chip* const chips[] = {&master, &slave};
    is31::sync_group group(chips);
    is_running ? group.take_over() : static_cast<void>(group.begin());
    slave.fill(is_running ? 181 : 9);
    ASSERT_EQ(group.flush(), is31::status::ok);
  }
  EXPECT_EQ(bench.chip("u2").peek(3, 0), 0x81);
  EXPECT_NEAR(bench.chip("u2").led(1, 1).milliamps(), 2.320, 0.001);
  EXPECT_THAT(bench.broken_rules(), testing::IsEmpty());
}

}  // namespace
}  // namespace is31sim::tests
