// The LEDs at the end of a run as small grids of light, for a terminal to draw.
#pragma once

#include <array>
#include <vector>

#include "testbench/engine/simulation/run_result.h"

namespace is31sim::report {

struct dot {
  bool has_led = false;
  double level = 0;               // of its brightest LED, against the board's brightest
  std::array<double, 3> light{};  // red, green and blue: linear, and 1 at full brightness
};

struct raster {
  int width = 0;
  int height = 0;
  std::vector<dot> dots;

  raster(int columns, int rows);
  dot& at(int x, int y) { return dots[y * width + x]; }
  dot get(int x, int y) const;  // blank outside the grid

  // Each block of `across` by `down` dots as its brightest, so that no lit LED is lost.
  raster shrunk(int across, int down) const;
};

inline constexpr double display_gamma = 2.2;

double brightest_led_ma(const run_result& result);

// As chip_grid.h lays it out.
raster chip_raster(const run_result& result, int chip);

// The board's pixels within this many characters, which are twice as tall as they are wide.
raster layout_raster(const run_result& result, int most_columns, int most_rows);

}  // namespace is31sim::report
