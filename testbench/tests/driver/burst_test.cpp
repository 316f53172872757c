// Bus time, against the best that any choice of bursts could do.
#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <random>

#include "testbench/tests/driver/recording_bus.h"

namespace is31sim::tests {
namespace {

using picture = std::array<int, 192>;

// START, the address, the register, the data, STOP and the free time.
int clocks_for(int data_bytes) { return 1 + 9 * (2 + data_bytes) + 2; }

int least_clocks(const picture& changed, int buffer) {
  std::array<int, 193> from{};
  for (int first = 191; first >= 0; --first) {
    from[first] = changed[first] != 0 ? 1 << 20 : from[first + 1];
    for (int size = 1; size < buffer && first + size <= 192; ++size) {
      from[first] = std::min(from[first], clocks_for(size) + from[first + size]);
    }
  }
  return from[0];
}

// Flushes onto a dark chip that is already on its PWM page. Returns the time over the least.
template <typename Driver, typename Draw>
double excess(int buffer, int cells_expected, Draw draw) {
  recording_bus bus(buffer);
  Driver leds(bus, 0x50);
  for (const int pwm : {1, 0}) {
    leds.set_led(1, 1, pwm);
    leds.flush();
  }
  bus.take();
  draw(leds);
  leds.flush();

  picture received{};
  int clocks = 0;
  for (const step& bytes : bus.take()) {
    EXPECT_LE(bytes.size(), buffer);
    clocks += clocks_for(static_cast<int>(bytes.size()) - 1);
    for (std::size_t i = 1; i < bytes.size(); ++i) {
      received.at(bytes[0] + i - 1) = bytes[i];
    }
  }
  EXPECT_EQ(std::count(received.begin(), received.end(), 9), cells_expected);
  return static_cast<double>(clocks) / least_clocks(received, buffer);
}

TEST(Bursts, AFullFrameIsWithinFivePercentOfTheLeastForEveryBuffer) {
  const auto fill = [](auto& leds) { leds.fill(9); };
  for (int buffer = 2; buffer <= 260; ++buffer) {
    EXPECT_EQ(excess<is31::is31fl3733>(buffer, 192, fill), 1) << buffer;
    EXPECT_EQ(excess<is31::is32fl3738>(buffer, 192, fill), 1) << buffer;
    EXPECT_LE(excess<is31::is31fl3737>(buffer, 144, fill), 1.05) << buffer;
  }
}

TEST(Bursts, ScatteredChangesAreWithinFivePercentOfTheLeast) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    std::array<int, 192> cells{};
    std::iota(cells.begin(), cells.end(), 0);
    std::shuffle(cells.begin(), cells.end(), random);
    const int count = 1 + round % 191;
    const auto scatter = [&](auto& leds) {
      for (int i = 0; i < count; ++i) {
        leds.set_led(cells[i] / 16 + 1, cells[i] % 16 + 1, 9);
      }
    };
    EXPECT_LE(excess<is31::is31fl3733>(32, count, scatter), 1.05) << round;
    EXPECT_EQ(excess<is31::is31fl3733>(256, count, scatter), 1) << round;
  }
}

}  // namespace
}  // namespace is31sim::tests
