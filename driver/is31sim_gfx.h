// SPDX-License-Identifier: MIT
// A panel as an Adafruit_GFX canvas. Only a sketch that includes this needs that library.
#pragma once

#include <Adafruit_GFX.h>

#include "is31sim_driver.h"

namespace is31 {

// Colours are that library's: 5 bits of red, 6 of green and 5 of blue. Flush the panel to show
// them.
class gfx_canvas : public Adafruit_GFX {
 public:
  explicit gfx_canvas(panel_base& pixels)
      : Adafruit_GFX(static_cast<int16_t>(pixels.width()), static_cast<int16_t>(pixels.height())),
        pixels_(pixels) {}

  static constexpr uint16_t color565(uint8_t red, uint8_t green, uint8_t blue) {
    return static_cast<uint16_t>((red & 0xf8U) << 8 | (green & 0xfcU) << 3 | blue >> 3);
  }

  // Scrolling text is mostly off the canvas, where a search for the pixel would take longest.
  void drawPixel(int16_t x, int16_t y, uint16_t color) override {
    if (x < 0 || y < 0 || x >= width() || y >= height()) {
      return;
    }
    const int column[] = {x, WIDTH - 1 - y, WIDTH - 1 - x, y};
    const int row[] = {y, x, HEIGHT - 1 - y, HEIGHT - 1 - x};
    pixels_.set_pixel(column[getRotation()], row[getRotation()], widened(color));
  }

  void fillScreen(uint16_t color) override { pixels_.fill(widened(color)); }

 private:
  // The top bits are repeated below, so that white is 255.
  static rgb widened(uint16_t color) {
    const unsigned red = color >> 11;
    const unsigned green = color >> 5 & 0x3f;
    const unsigned blue = color & 0x1f;
    return {static_cast<uint8_t>(red << 3 | red >> 2),
            static_cast<uint8_t>(green << 2 | green >> 4),
            static_cast<uint8_t>(blue << 3 | blue >> 2)};
  }

  panel_base& pixels_;
};

}  // namespace is31
