#include "testbench/formats/report/raster.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/chip_grid.h"
#include "testbench/formats/report/palette.h"

namespace is31sim::report {
namespace {

double shining_ma(const led_result& led) { return led.why_dark.empty() ? led.final_ma : 0; }

void add_light(dot& onto, const run_result& result, led_ref led, double brightest_ma) {
  const auto rgb = led_rgb(result.board, led);
  if (!rgb) {
    return;
  }
  const double milliamps = shining_ma(result.chips.at(led.chip).leds.at(led.led));
  const double level = milliamps > 0 ? milliamps / brightest_ma : 0;
  onto.has_led = true;
  onto.level = std::max(onto.level, level);
  for (std::size_t channel = 0; channel < onto.light.size(); ++channel) {
    const double share = (*rgb >> (16 - 8 * channel) & 0xFFU) / 255.0;
    onto.light[channel] += level * std::pow(share, display_gamma);
  }
}

void keep_brighter(dot& kept, const dot& other) {
  if (other.has_led && (!kept.has_led || other.level > kept.level)) {
    kept = other;
  }
}

// Maps the layout's units to characters along one axis.
struct layout_axis {
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  std::vector<double> sizes;
  double scale = 1;

  void include(double start, double size) {
    first = std::min(first, start);
    last = std::max(last, start + size);
    sizes.push_back(size);
  }
  // The smallest pixel gets `wanted` characters if they fit, and a whole number if it can. A few
  // that are smaller than a key, such as underglow, do not count.
  void fit(double wanted, int most) {
    std::sort(sizes.begin(), sizes.end());
    const double smallest = std::max(sizes.at(0), std::min(sizes[sizes.size() / 2], 1.0));
    const double characters = std::min(wanted, most * smallest / (last - first));
    scale = (characters >= 1 ? std::floor(characters) : characters) / smallest;
  }
  int place(double at, int most) const {
    const double scaled = (at - first) * scale;
    return std::isfinite(scaled) ? static_cast<int>(std::clamp<double>(scaled + 0.5, 0, most)) : 0;
  }
};

}  // namespace

raster::raster(int columns, int rows)
    : width{columns}, height{rows}, dots(static_cast<std::size_t>(columns) * rows) {}

dot raster::get(int x, int y) const {
  return x < width && y < height ? dots[y * width + x] : dot{};
}

raster raster::shrunk(int across, int down) const {
  raster smaller{(width + across - 1) / across, (height + down - 1) / down};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      keep_brighter(smaller.at(x / across, y / down), get(x, y));
    }
  }
  return smaller;
}

double brightest_led_ma(const run_result& result) {
  double brightest = 0;
  for (const chip_result& chip : result.chips) {
    for (const led_result& led : chip.leds) {
      brightest = std::max(brightest, shining_ma(led));
    }
  }
  return brightest;
}

raster chip_raster(const run_result& result, int chip) {
  const model::part_info& part = model::info(result.board.chips.at(chip).id);
  const double brightest = brightest_led_ma(result);
  raster grid{grid_width(part), grid_height(part)};
  for (int led = 0; led < part.led_count(); ++led) {
    add_light(grid.dots[led], result, {chip, led}, brightest);
  }
  return grid;
}

raster layout_raster(const run_result& result, int most_columns, int most_rows) {
  layout_axis across;
  layout_axis down;
  for (const pixel_spec& pixel : result.board.pixels) {
    across.include(pixel.x, pixel.width);
    down.include(pixel.y, pixel.height);
  }
  down.fit(1, most_rows);
  across.fit(4, most_columns);

  const double brightest = brightest_led_ma(result);
  raster grid{std::max(1, across.place(across.last, most_columns)),
              std::max(1, down.place(down.last, most_rows))};
  for (const pixel_spec& pixel : result.board.pixels) {
    dot mixed;
    for (const led_ref led : pixel.leds) {
      add_light(mixed, result, led, brightest);
    }
    const int left = across.place(pixel.x, grid.width - 1);
    const int top = down.place(pixel.y, grid.height - 1);
    // One character is left blank, to part it from its neighbour.
    const int right = std::max(left + 1, across.place(pixel.x + pixel.width, grid.width) - 1);
    const int bottom = std::max(top + 1, down.place(pixel.y + pixel.height, grid.height));
    for (int y = top; y < bottom; ++y) {
      for (int x = left; x < right; ++x) {
        keep_brighter(grid.at(x, y), mixed);
      }
    }
  }
  return grid;
}

}  // namespace is31sim::report
