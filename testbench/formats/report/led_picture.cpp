#include "testbench/formats/report/led_picture.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/chip_grid.h"
#include "testbench/formats/report/raster.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::report {
namespace {

using text::printable;

constexpr std::size_t most_picture_rows = 14;
constexpr int label_width = 6;
constexpr std::size_t tile_gap = 2;
constexpr std::string_view plain_ramp = "-=+*#@";

// Lines of text that take `width` columns each, whatever escape codes they hold.
struct tile {
  std::size_t width = 0;
  std::vector<std::string> lines;

  void add_text(const std::string& shown) {
    const std::string fitted = clipped(shown, width);
    lines.push_back(fitted + std::string(width - text_width(fitted), ' '));
  }
};

// How large a chip is drawn. A block of `across` by `down` LEDs takes one character.
struct zoom {
  bool labelled;  // with row and column numbers, and a space after each LED
  int across;
  int down;
};
constexpr std::array<zoom, 6> zooms{
    {{true, 1, 1}, {false, 1, 1}, {false, 1, 2}, {false, 2, 2}, {false, 2, 4}, {false, 4, 6}}};

// In the 256-colour palette, which nearly every terminal has. Its two darkest steps lose the hue,
// so they are not used.
int palette_index(const dot& shown) {
  constexpr int dark_grey = 238;
  if (shown.level <= 0) {
    return dark_grey;
  }
  const double strongest = std::max({shown.light[0], shown.light[1], shown.light[2], 1e-12});
  const double step = 2 + std::floor(4 * std::sqrt(std::min(strongest, 0.99)));
  int index = 0;
  for (const double channel : shown.light) {
    index =
        6 * index + static_cast<int>(step * std::pow(channel / strongest, 1 / display_gamma) + 0.2);
  }
  return 16 + index;
}

std::string glyph(const dot& shown, bool colour, std::string_view lit) {
  if (!shown.has_led) {
    return " ";
  }
  if (colour) {
    return fmt::format("\033[38;5;{}m{}\033[0m", palette_index(shown), shown.level > 0 ? lit : "·");
  }
  const auto step = static_cast<std::size_t>(shown.level * plain_ramp.size());
  return {shown.level > 0 ? plain_ramp[std::min(step, plain_ramp.size() - 1)] : '.'};
}

std::string row_of(const raster& grid, int y, bool colour, std::string_view lit,
                   std::string_view between = "") {
  std::string line;
  for (int x = 0; x < grid.width; ++x) {
    line += glyph(grid.get(x, y), colour, lit);
    line += between;
  }
  return line;
}

// Two rows in one line of text, by the foreground and background of half blocks.
std::string row_pair_of(const raster& grid, int y) {
  std::string line;
  for (int x = 0; x < grid.width; ++x) {
    line += fmt::format("\033[38;5;{};48;5;{}m▀", palette_index(grid.get(x, y)),
                        palette_index(grid.get(x, y + 1)));
  }
  return line + "\033[0m";
}

std::string caption_of(const run_result& result, int index, std::size_t width) {
  const chip_spec& chip = result.board.chips.at(index);
  const power_state state = result.chips.at(index).state;
  std::string name = printable(chip.name);
  const std::string_view part = model::info(chip.id).name;
  const std::string_view number = model::info(chip.id).number;
  const std::string_view brief_state = state == power_state::running ? "" : " off";
  const std::string place = printable(result.board.describe(chip.place));
  const std::string on = place.empty() ? "" : " on " + place;
  const std::string beside = place.empty() ? "" : " " + place;
  for (std::string& caption : std::array{
           fmt::format("{} {} at 0x{:02x}{} ({})", name, part, chip.address, on, state_name(state)),
           fmt::format("{} {}@0x{:02x}{} {}", name, number, chip.address, beside,
                       state_name(state)),
           fmt::format("{} {}@0x{:02x}{}{}", name, number, chip.address, beside, brief_state),
           fmt::format("{}{}{}", name, beside, brief_state),
           joined({name, printable(chip.place.via)}, " ") + std::string{brief_state},
           fmt::format("{}{}", name, brief_state)}) {
    if (text_width(caption) <= width) {
      return caption;
    }
  }
  return name;
}

void add_labelled_rows(tile& drawn, const raster& grid, const model::part_info& part, bool colour) {
  if (part.leds.has_rows()) {
    std::string numbers = fmt::format("{:>{}}", part.leds.columns.prefix, label_width);
    for (int column = 1; column <= grid.width; column += 4) {
      numbers += fmt::format("{:<8}", column);
    }
    drawn.add_text(numbers);
  }
  for (int y = 0; y < grid.height; ++y) {
    drawn.lines.push_back(fmt::format("{:<{}}", row_label(part, y), label_width) +
                          row_of(grid, y, colour, "●", " ") +
                          std::string(drawn.width - label_width - 2 * grid.width, ' '));
  }
}

tile chip_tile(const run_result& result, int index, zoom size, bool colour) {
  const raster full = chip_raster(result, index);
  size.labelled = size.labelled && label_width + 2 * full.width <= screen_columns;
  const bool by_halves = colour && size.down > 1;
  const raster grid = full.shrunk(size.across, by_halves ? size.down / 2 : size.down);
  tile drawn;
  drawn.width = !size.labelled             ? grid.width
                : result.chips.size() == 1 ? screen_columns
                                           : label_width + 2 * grid.width;
  drawn.add_text(caption_of(result, index, drawn.width));
  if (size.labelled) {
    add_labelled_rows(drawn, grid, model::info(result.board.chips[index].id), colour);
    return drawn;
  }
  for (int y = 0; y < grid.height; y += by_halves ? 2 : 1) {
    drawn.lines.push_back(by_halves ? row_pair_of(grid, y) : row_of(grid, y, colour, "●"));
  }
  return drawn;
}

// Side by side, and in a new band when the screen is full.
std::vector<std::string> arranged(const std::vector<tile>& tiles) {
  std::vector<std::string> lines;
  std::size_t band = 0;
  std::size_t column = 0;
  for (const tile& next : tiles) {
    if (column + next.width > screen_columns) {
      band = lines.size();
      column = 0;
    }
    lines.resize(std::max(lines.size(), band + next.lines.size()), std::string(column, ' '));
    for (std::size_t row = 0; band + row < lines.size(); ++row) {
      lines[band + row] += row < next.lines.size() ? next.lines[row] : std::string(next.width, ' ');
      lines[band + row].append(tile_gap, ' ');
    }
    column += next.width + tile_gap;
  }
  return lines;
}

std::vector<std::string> chip_lines(const run_result& result, bool colour, std::string& legend) {
  std::vector<std::string> lines;
  int leds_in_a_dot = 1;
  for (const zoom size : zooms) {
    std::vector<tile> tiles;
    tiles.reserve(result.chips.size());
    for (std::size_t index = 0; index < result.chips.size(); ++index) {
      tiles.push_back(chip_tile(result, static_cast<int>(index), size, colour));
    }
    lines = arranged(tiles);
    leds_in_a_dot = size.across * (colour && size.down > 1 ? size.down / 2 : size.down);
    if (lines.size() <= most_picture_rows) {
      break;
    }
  }
  if (leds_in_a_dot > 1) {
    legend += fmt::format("; {} LEDs to a dot", leds_in_a_dot);
  }
  return lines;
}

std::vector<std::string> layout_lines(const run_result& result, bool colour) {
  std::vector<std::string> chips;
  chips.reserve(result.chips.size());
  for (std::size_t index = 0; index < result.chips.size(); ++index) {
    chips.push_back(caption_of(result, static_cast<int>(index), screen_columns / 2 - 1));
  }
  std::vector<std::string> lines{clipped(listed(chips, 2), screen_columns)};
  const raster grid = layout_raster(result, screen_columns, most_picture_rows - 1);
  for (int y = 0; y < grid.height; ++y) {
    lines.push_back(row_of(grid, y, colour, "▆"));
  }
  return lines;
}

std::string legend_of(const run_result& result, bool colour) {
  std::int64_t all = 0;
  std::int64_t lit = 0;
  std::int64_t breathing = 0;
  for (const chip_result& chip : result.chips) {
    for (const led_result& led : chip.leds) {
      ++all;
      lit += led.why_dark.empty() && led.final_ma > 0 ? 1 : 0;
      breathing += led.breathing ? 1 : 0;
    }
  }
  for (const chip_spec& chip : result.board.chips) {
    all -= std::count(chip.led_colours.begin(), chip.led_colours.end(), empty_position);
  }
  std::string legend = fmt::format("{} of {} lit at the end", lit, all);
  if (breathing > 0) {
    legend += fmt::format(", {} breathing", breathing);
  }
  if (lit > 0) {
    legend += fmt::format("; {} {}", colour ? "brightest" : fmt::format("scale {} to", plain_ramp),
                          text::format_milliamps(brightest_led_ma(result)));
  }
  return legend;
}

}  // namespace

std::string led_picture(const run_result& result, bool colour) {
  if (result.chips.empty()) {
    return "";
  }
  std::string legend = legend_of(result, colour);
  std::string picture;
  for (const std::string& line : result.board.pixels.empty() ? chip_lines(result, colour, legend)
                                                             : layout_lines(result, colour)) {
    picture += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return picture + '\n' + wrapped("LEDs    ", legend, screen_columns);
}

}  // namespace is31sim::report
