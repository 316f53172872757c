// Colours, and the table that says which LEDs make each pixel.
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define IS31_IN_FLASH PROGMEM
#else
#define IS31_IN_FLASH
#endif

// Defines a table that takes no RAM: IS31_PIXEL_TABLE(keys) = {{0, 0, 0, {1, 1}, {2, 1}, {3, 1}}};
// It has a type of its own, since an AVR reads flash with other instructions.
#define IS31_PIXEL_TABLE(name) const ::is31::flash_pixel name[] IS31_IN_FLASH

namespace is31 {

struct rgb {
  uint8_t red, green, blue;
};

// The numbers that the chip's set_led() takes: {sw, cs}, or {output, 0}. {0, 0} is no LED.
struct led_place {
  uint8_t first, second;
};

namespace detail {

template <bool InFlash>
struct pixel_in {
  uint8_t x, y;
  uint8_t chip;  // its place in the panel's list
  // A pixel with neither green nor blue has one LED, which shows a colour's brightest part.
  led_place red, green, blue;
};

}  // namespace detail

using pixel = detail::pixel_in<false>;
using flash_pixel = detail::pixel_in<true>;  // only for IS31_PIXEL_TABLE

// Where a panel gets its pixels from: a table in flash or in RAM, or a function of the index.
class pixel_layout {
 public:
  pixel_layout(const pixel* table, bool is_in_flash)
      : table_(reinterpret_cast<const uint8_t*>(table)), is_in_flash_(is_in_flash) {}
  explicit pixel_layout(pixel (*function)(uint16_t)) : function_(function) {}

  pixel operator[](uint16_t index) const {
    if (function_ != nullptr) {
      return function_(index);
    }
    const uint8_t* const at = table_ + index * sizeof(pixel);
    return {byte(at),
            byte(at + 1),
            byte(at + 2),
            {byte(at + 3), byte(at + 4)},
            {byte(at + 5), byte(at + 6)},
            {byte(at + 7), byte(at + 8)}};
  }

 private:
  static_assert(sizeof(pixel) == 9, "a pixel is read as nine bytes");

  uint8_t byte(const uint8_t* at) const {
#ifdef __AVR__
    return is_in_flash_ ? pgm_read_byte(at) : *at;
#else
    static_cast<void>(is_in_flash_);
    return *at;
#endif
  }

  const uint8_t* table_ = nullptr;
  pixel (*function_)(uint16_t) = nullptr;
  bool is_in_flash_ = false;
};

}  // namespace is31
