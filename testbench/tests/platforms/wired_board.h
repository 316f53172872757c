// The board of the platforms' tests.
#pragma once

#include <is31sim/gtest.h>

#include <chrono>
#include <cstdint>
#include <string>

namespace is31sim::tests {

using namespace std::chrono_literals;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::Lt;

// A 3235A takes plain writes, a 3733 has pins and a register that reads back, and nothing is at
// `absent`.
class wired_board : public ::testing::Test {
 protected:
  static constexpr std::uint8_t plain = 0x3c, matrix = 0x50, absent = 0x21;
  static constexpr std::uint8_t first_pwm = 0x05, lock = 0xfe, unlocked = 0xc5;

  wired_board(const std::string& sdb_gpio, const std::string& intb_gpio) {
    matrix_chip.wire("SDB", sdb_gpio);
    matrix_chip.wire("INTB", intb_gpio);
  }

  // INTB falls two frames later, 3.264 ms.
  void start_detecting_an_open_led() {
    matrix_chip.led(1, 1).set_fault(led_fault::open);
    const std::uint8_t steps[][2] = {{0xf0, 1},        {lock, unlocked}, {0xfd, 0}, {0, 1},
                                     {lock, unlocked}, {0xfd, 3},        {1, 1},    {0, 5}};
    for (const auto& step : steps) {
      bench.write(matrix, {step[0], step[1]});
    }
  }

  void release_intb() { bench.read(matrix, 1, {0xf1}); }
  bool sdb_is_low() const { return matrix_chip.state() == power_state::hardware_shutdown; }

  template <typename Action>
  picoseconds time_of(Action act) {
    const picoseconds start = bench.now();
    act();
    return bench.now() - start;
  }

  // Nine for each byte and for the address, and one each for START, STOP and the pause after it.
  static constexpr int clocks_for(int bytes) { return 9 * (bytes + 1) + 3; }

  board bench;
  chip_handle& plain_chip = bench.add(part::is31fl3235a, plain);
  chip_handle& matrix_chip = bench.add(part::is31fl3733, matrix);
};

}  // namespace is31sim::tests
