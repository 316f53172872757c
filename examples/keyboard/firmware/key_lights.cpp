#include "key_lights.h"

namespace {

constexpr uint8_t rows_on_upper_chip = 3;
constexpr uint8_t caps_lock_row = 2;

// 204 LEDs at full white stay under 500 mA, even on chips at the datasheet's highest current.
constexpr uint8_t global_current = 170;

uint8_t red_line_of(uint8_t row) { return row % rows_on_upper_chip * 3 + 1; }

colour colour_of_hue(uint8_t hue) {
  const uint8_t rising = hue % 86 * 3;
  const uint8_t falling = 255 - rising;
  if (hue < 86) {
    return {falling, rising, 0};
  }
  return hue < 172 ? colour{0, falling, rising} : colour{rising, 0, falling};
}

}  // namespace

uint8_t key_lights::keys_in(uint8_t row) {
  if (row < 2) {
    return 15;
  }
  return row < 4 ? 14 : 10;
}

key_lights::key_lights(is31::bus& i2c)
    : upper_(i2c, 0x50), lower_(i2c, 0x53), chips_{&upper_, &lower_}, both_(chips_) {}

is31::is31fl3733b& key_lights::chip_of(uint8_t row) {
  return row < rows_on_upper_chip ? upper_ : lower_;
}

// Every step is taken even after a failure, since the driver then keeps it for the next flush.
bool key_lights::begin() {
  bool ok = both_.begin(global_current) == is31::status::ok;
  // Above hearing, so that the capacitors do not whine.
  ok &= lower_.set_pwm_frequency(is31::matrix_pwm::khz_26_7) == is31::status::ok;
  ok &= upper_.set_pwm_frequency(is31::matrix_pwm::khz_26_7) == is31::status::ok;
  ok &= upper_.start_breathing(is31::breath(560, 140, 560, 140, 0)) == is31::status::ok;
  return ok;
}

int key_lights::count_broken_keys() {
  is31::is31fl3733b::faults upper;
  is31::is31fl3733b::faults lower;
  if (upper_.detect_faults(upper) != is31::status::ok ||
      lower_.detect_faults(lower) != is31::status::ok) {
    return -1;
  }
  int broken = 0;
  for (uint8_t row = 0; row < row_count; ++row) {
    const is31::is31fl3733b::faults& found = row < rows_on_upper_chip ? upper : lower;
    for (uint8_t cs = 1; cs <= keys_in(row); ++cs) {
      bool is_broken = false;
      for (uint8_t sw = red_line_of(row); sw < red_line_of(row) + 3; ++sw) {
        is_broken |= found.is_open(sw, cs) || found.is_shorted(sw, cs);
      }
      broken += is_broken ? 1 : 0;
    }
  }
  return broken;
}

void key_lights::set_key(uint8_t row, uint8_t column, colour wanted) {
  if (row >= row_count || column >= keys_in(row)) {
    return;
  }
  is31::is31fl3733b& chip = chip_of(row);
  chip.set_led(red_line_of(row), column + 1, wanted.red);
  chip.set_led(red_line_of(row) + 1, column + 1, wanted.green);
  chip.set_led(red_line_of(row) + 2, column + 1, wanted.blue);
}

void key_lights::paint_rainbow(uint8_t phase) {
  for (uint8_t row = 0; row < row_count; ++row) {
    for (uint8_t column = 0; column < keys_in(row); ++column) {
      set_key(row, column, colour_of_hue(phase + column * 240 / keys_in(row) + row * 6));
    }
  }
}

void key_lights::set_caps_lock(bool on) {
  for (uint8_t line = 0; line < 3; ++line) {
    upper_.set_engine(red_line_of(caps_lock_row) + line, 1,
                      on ? is31::engine::first : is31::engine::none);
  }
}

bool key_lights::show() { return both_.flush() == is31::status::ok; }
bool key_lights::suspend() { return both_.sleep() == is31::status::ok; }
bool key_lights::resume() { return both_.wake() == is31::status::ok; }
