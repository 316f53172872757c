#include "key_lights.h"

namespace {

constexpr uint16_t usb_budget_ma = 500;
constexpr uint32_t least_rext_ohms = 19800;  // 20 k, less 1 %
constexpr uint8_t slice_bytes = 32;          // 0.3 ms at 1 MHz
constexpr uint8_t keys_per_task = 16;
constexpr uint8_t caps_lock_row = 2;

// Three rows of keys are on the upper chip. A row takes three SW lines, and a key one CS line.
constexpr is31::led_place led(int row, int column, int colour) {
  return {static_cast<uint8_t>(row % 3 * 3 + colour + 1), static_cast<uint8_t>(column + 1)};
}
constexpr is31::flash_pixel key(uint8_t row, uint8_t column) {
  return {column,
          row,
          static_cast<uint8_t>(row / 3),
          led(row, column, 0),
          led(row, column, 1),
          led(row, column, 2)};
}

// clang-format off
IS31_PIXEL_TABLE(key_table) = {
    key(0, 0), key(0, 1), key(0, 2), key(0, 3), key(0, 4), key(0, 5), key(0, 6), key(0, 7),
    key(0, 8), key(0, 9), key(0, 10), key(0, 11), key(0, 12), key(0, 13), key(0, 14),
    key(1, 0), key(1, 1), key(1, 2), key(1, 3), key(1, 4), key(1, 5), key(1, 6), key(1, 7),
    key(1, 8), key(1, 9), key(1, 10), key(1, 11), key(1, 12), key(1, 13), key(1, 14),
    key(2, 0), key(2, 1), key(2, 2), key(2, 3), key(2, 4), key(2, 5), key(2, 6), key(2, 7),
    key(2, 8), key(2, 9), key(2, 10), key(2, 11), key(2, 12), key(2, 13),
    key(3, 0), key(3, 1), key(3, 2), key(3, 3), key(3, 4), key(3, 5), key(3, 6), key(3, 7),
    key(3, 8), key(3, 9), key(3, 10), key(3, 11), key(3, 12), key(3, 13),
    key(4, 0), key(4, 1), key(4, 2), key(4, 3), key(4, 4), key(4, 5), key(4, 6), key(4, 7),
    key(4, 8), key(4, 9),
};
// clang-format on

is31::rgb colour_of_hue(uint8_t hue) {
  const uint8_t rising = hue % 86 * 3;
  const uint8_t falling = 255 - rising;
  if (hue < 86) {
    return {falling, rising, 0};
  }
  return hue < 172 ? is31::rgb{0, falling, rising} : is31::rgb{rising, 0, falling};
}

}  // namespace

// The limit keeps room for the three LEDs of Caps Lock, which breathe by themselves.
key_lights::key_lights(is31::bus& i2c)
    : bus_(i2c, slice_bytes),
      upper_(bus_, 0x50),
      lower_(bus_, 0x53),
      synced_{&upper_, &lower_},
      both_(synced_),
      chips_{{upper_, least_rext_ohms, 255, 3}, {lower_, least_rext_ohms}},
      keys_(chips_, key_table) {
  keys_.set_pixels_per_flush(keys_per_task);
}

// A queued chip keeps what it cannot send yet, so only complete()'s status matters.
bool key_lights::begin() {
  both_.begin();
  // Above hearing, so that the capacitors do not whine.
  lower_.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
  upper_.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
  upper_.start_breathing(is31::breath(560, 140, 560, 140, 0));
  return keys_.limit_current(usb_budget_ma) == is31::status::ok &&
         bus_.complete(both_) == is31::status::ok;
}

// With both queues empty first, the slave goes to sleep before its master.
bool key_lights::suspend() {
  const bool was_idle = bus_.complete(both_) == is31::status::ok;
  both_.sleep();
  return bus_.complete(both_) == is31::status::ok && was_idle;
}

bool key_lights::resume() {
  both_.wake();
  return bus_.complete(both_) == is31::status::ok;
}

int key_lights::count_broken_keys() {
  chip::faults found[2];
  if (bus_.complete(both_) != is31::status::ok ||
      upper_.detect_faults(found[0]) != is31::status::ok ||
      lower_.detect_faults(found[1]) != is31::status::ok) {
    return -1;
  }
  int broken = 0;
  for (uint16_t index = 0; index < key_count; ++index) {
    const is31::pixel each = keys_.pixel_at(index);
    const auto is_broken = [&](is31::led_place at) {
      return found[each.chip].is_open(at.first, at.second) ||
             found[each.chip].is_shorted(at.first, at.second);
    };
    broken += is_broken(each.red) || is_broken(each.green) || is_broken(each.blue) ? 1 : 0;
  }
  return broken;
}

void key_lights::paint_rainbow(uint8_t phase) {
  for (uint16_t index = 0; index < key_count; ++index) {
    const is31::pixel each = keys_.pixel_at(index);
    keys_.set_pixel(index, colour_of_hue(phase + each.x * 16 + each.y * 6));
  }
}

void key_lights::set_caps_lock(bool on) {
  for (int colour = 0; colour < 3; ++colour) {
    const is31::led_place at = led(caps_lock_row, 0, colour);
    upper_.set_engine(at.first, at.second, on ? is31::engine::first : is31::engine::none);
  }
}

// The group's flush joins the chips to each other, if a failure has kept begin() from it.
is31::status key_lights::task(uint32_t now_ms) {
  bus_.poll(now_ms);
  const is31::status drawn = keys_.flush();
  return drawn == is31::status::ok ? both_.flush() : drawn;
}
