#include "testbench/formats/board_file/board_leds.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/limits.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

std::uint32_t parse_rgb(std::string_view word) {
  std::string digits = text::lower_case(text::trim(word));
  digits.erase(0, text::starts_with(digits, "#") ? 1 : text::starts_with(digits, "0x") ? 2 : 0);
  if (digits.size() == 3 && text::starts_with(text::trim(word), "#")) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  if (digits.size() != 6 || digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
    throw text::input_error(
        fmt::format("{} is not a colour: write it as \"#ff2010\"", text::quote(word)));
  }
  return static_cast<std::uint32_t>(std::stoul(digits, nullptr, 16));
}

colour_spec read_colour(const toml_field& table) {
  if (text::equal_ignoring_case(table.key, "empty")) {
    table.fail("'empty' marks positions with no LED: give this colour another name");
  }
  table.allow_only({"vf", "rgb"});
  colour_spec colour;
  colour.name = text::lower_case(table.key);
  if (const toml_field* vf = table.find("vf")) {
    colour.vf_volts = vf->read(parse_forward_volts);
  }
  if (const toml_field* rgb = table.find("rgb")) {
    colour.rgb = rgb->read(parse_rgb);
  }
  return colour;
}

// A few everyday colours need no entry in [colours].
int find_colour(const toml_field& entry, std::vector<colour_spec>& colours) {
  const std::string name = text::lower_case(entry.key);
  if (name == "empty") {
    return empty_position;
  }
  key_list known;
  for (const colour_spec& colour : colours) {
    known.emplace_back(colour.name);
  }
  const auto place_of = [&known](std::string_view wanted) {
    return static_cast<std::size_t>(std::find(known.begin(), known.end(), wanted) - known.begin());
  };
  for (const std::string_view usual : {"red", "green", "blue", "white", "empty"}) {
    if (place_of(usual) == known.size()) {
      known.push_back(usual);
    }
  }
  const std::size_t place = place_of(name);
  if (place == known.size()) {
    entry.fail(fmt::format("the colour {} is not in [colours]: {}", text::quote(entry.key),
                           text::did_you_mean(name, known)));
  }
  if (place >= colours.size()) {
    colours.push_back({name, std::nullopt, std::nullopt});
  }
  return static_cast<int>(std::min(place, colours.size() - 1));
}

std::array<double, 2> read_pair(const toml_field& field) {
  const std::vector<const toml_field*> items = field.items();
  if (items.size() != 2) {
    field.fail(fmt::format("{} needs two numbers, as in [2, 1.5]", text::quote(field.key)));
  }
  const auto parse = [](std::string_view word) {
    const double number = text::parse_number(word, "a distance");
    if (std::abs(number) > 1e6) {
      throw text::input_error(text::quote(word) + " is out of range: use at most 1000000");
    }
    return number;
  };
  return {items[0]->read(parse), items[1]->read(parse)};
}

// "left.SW1.CS1". A chip's name may hold dots, and a board's only chip need not be named.
void add_pixel_leds(std::string_view name, const board_spec& board, std::vector<led_ref>& leds) {
  std::size_t dot = name.find('.');
  for (std::size_t at = dot; at < name.size() && at < 200; at = name.find('.', at + 1)) {
    dot = board.find_chip(std::string(name.substr(0, at))) ? at : dot;
  }
  const std::string chip_name(name.substr(0, dot));
  const bool is_unnamed = !board.find_chip(chip_name) && looks_like_leds(name);
  if (is_unnamed ? board.chips.size() != 1 : dot == std::string_view::npos) {
    throw text::input_error(
        fmt::format("{} needs a chip and an LED, as in u1.SW1.CS1", text::quote(name)));
  }
  const int chip = is_unnamed ? 0 : parse_chip_name(chip_name, board);
  const model::part_info& part = model::info(board.chips[chip].id);
  for (const int led : parse_leds(is_unnamed ? name : name.substr(dot + 1), part).leds()) {
    leds.push_back({chip, led});
  }
}

// With no `at`, a pixel stands to the right of the one before.
void read_pixel(const toml_field& table, board_spec& board, std::size_t& leds_in_pixels) {
  table.allow_only_in_section({"label", "at", "size", "leds"});
  pixel_spec pixel;
  pixel.label = table.text_of("label");
  if (const toml_field* at = table.find("at")) {
    const auto [x, y] = read_pair(*at);
    pixel.x = x;
    pixel.y = y;
  } else if (!board.pixels.empty()) {
    pixel.x = board.pixels.back().x + board.pixels.back().width;
    pixel.y = board.pixels.back().y;
  }
  if (const toml_field* size = table.find("size")) {
    const auto [width, height] = read_pair(*size);
    if (width <= 0 || height <= 0) {
      size->fail("a size is a width and a height above 0, as in [2, 1]");
    }
    pixel.width = width;
    pixel.height = height;
  }
  for (const toml_field* item : table.items_of("leds")) {
    item->read([&](auto name) { add_pixel_leds(text::trim(name), board, pixel.leds); });
    if (leds_in_pixels + pixel.leds.size() > limits::pixel_leds) {
      item->fail(fmt::format("the pixels name more LEDs than the limit of {}", limits::pixel_leds));
    }
  }
  leds_in_pixels += pixel.leds.size();
  board.pixels.push_back(std::move(pixel));
}

}  // namespace

std::vector<colour_spec> read_colours(const toml_field& root) {
  std::vector<colour_spec> colours;
  if (const toml_field* table = root.find("colours")) {
    for (const toml_field& colour : table->entries()) {
      if (colours.size() == limits::colours) {
        colour.fail(fmt::format("there are more colours than the limit of {}", limits::colours));
      }
      colours.push_back(read_colour(colour));
    }
  }
  return colours;
}

std::vector<int> read_led_colours(const toml_field& table, const model::part_info& part,
                                  std::vector<colour_spec>& colours) {
  std::vector<int> by_led(part.led_count(), default_colour);
  std::vector<bool> is_empty(by_led.size());
  for (const toml_field& entry : table.entries()) {
    const int colour = find_colour(entry, colours);
    for (const toml_field* item : entry.items()) {
      const led_range range = item->read([&](auto pattern) { return parse_leds(pattern, part); });
      for (const int led : range.leds()) {
        if (colour == empty_position) {
          is_empty[led] = true;
        } else if (by_led[led] == default_colour || by_led[led] == colour) {
          by_led[led] = colour;
        } else {
          item->fail(fmt::format("{} is both {} and {}: give it one colour",
                                 model::led_name(part, led), text::quote(colours[by_led[led]].name),
                                 text::quote(colours[colour].name)));
        }
      }
    }
  }
  for (std::size_t led = 0; led < by_led.size(); ++led) {
    by_led[led] = is_empty[led] ? empty_position : by_led[led];
  }
  return by_led;
}

void read_pixels(const toml_field& root, board_spec& board) {
  std::size_t leds_in_pixels = 0;
  for (const toml_field* pixel : root.items_of("pixel")) {
    read_pixel(*pixel, board, leds_in_pixels);
  }
}

}  // namespace is31sim::scenario
