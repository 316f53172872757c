// A microcontroller's side of queued chips, on a board for tests.
#pragma once

#include <is31sim/board.h>
#include <is31sim/driver.h>

#include <algorithm>
#include <stdexcept>

namespace is31sim::tests {

// A write goes on while the firmware runs, and its end is an interrupt.
class dma_bus final : public is31::background_bus {
 public:
  explicit dma_bus(board& bench) : background_bus(bench.i2c()), bench_(bench) {}

 private:
  is31::status start(const is31::transfer& next) override {
    if (next.is_read) {
      return background_bus::start(next);
    }
    bench_.bus(0).start_write(next.address, {next.bytes, next.bytes + next.size}, [this](bool ok) {
      finished(ok ? is31::status::ok : is31::status::nack);
    });
    return is31::in_progress;
  }

  board& bench_;
};

class board_pin final : public is31::output_pin {
 public:
  explicit board_pin(chip_handle& chip) : chip_(chip) {}
  void set(bool high) override { chip_.set_sdb(high); }

 private:
  chip_handle& chip_;
};

class main_loop {
 public:
  main_loop(board& bench, is31::background_bus& bus) : bench_(bench), bus_(bus) {}

  is31::status note(is31::status result) {
    failures += result != is31::status::ok && result != is31::in_progress ? 1 : 0;
    return result;
  }

  template <typename Flushable>
  is31::status turn(Flushable& chips) {
    const picoseconds start = bench_.now();
    const is31::status result = note(chips.flush());
    bus_.poll(static_cast<std::uint32_t>(start / std::chrono::milliseconds{1}));
    longest_turn = std::max(longest_turn, bench_.now() - start);
    bench_.run_for(std::chrono::microseconds{300});
    return result;
  }

  template <typename Flushable>
  void until_shown(Flushable& chips) {
    for (int turns = 0; turn(chips) != is31::status::ok; ++turns) {
      if (turns > 10000) {
        throw std::runtime_error("the flush never ends");
      }
    }
  }

  int failures = 0;
  picoseconds longest_turn{0};

 private:
  board& bench_;
  is31::background_bus& bus_;
};

template <typename Chip, typename = void>
inline constexpr bool has_rows = false;
template <typename Chip>
inline constexpr bool has_rows<Chip, std::void_t<decltype(std::declval<Chip>().led(1, 1))>> = true;

// The nth LED of the first row, or the nth output.
template <typename Chip>
is31::led_place first_led(std::uint8_t nth) {
  return has_rows<Chip> ? is31::led_place{1, nth} : is31::led_place{nth, 0};
}

}  // namespace is31sim::tests
