#include "testbench/scenario/board_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "testbench/scenario/bus_option.h"
#include "testbench/scenario/chip_option.h"
#include "testbench/scenario/limits.h"
#include "testbench/scenario/names.h"
#include "testbench/scenario/toml_field.h"
#include "testbench/text/strings.h"
#include "testbench/text/units.h"

namespace is31sim::scenario {
namespace {

using key_list = std::vector<std::string_view>;

constexpr int board_file_version = 1;

const key_list& board_keys() {
  static const key_list keys = {"version", "budget", "allow", "bus", "colours", "chip", "pixel"};
  return keys;
}

// TOML puts a key in the table above it, which catches people who add one at the end of the file.
void allow_only_in_table(const toml_field& table, key_list keys, const key_list& more_keys) {
  for (const std::string_view key : {"version", "budget", "allow"}) {
    if (const toml_field* stray = table.find(key)) {
      stray->fail(
          fmt::format("'{}' belongs to the whole board: move it above the first [table]", key));
    }
  }
  keys.insert(keys.end(), more_keys.begin(), more_keys.end());
  table.allow_only(keys);
}

std::vector<const toml_field*> items_of(const toml_field& table, std::string_view key) {
  const toml_field* list = table.find(key);
  return list != nullptr ? list->items() : std::vector<const toml_field*>{};
}

std::string text_of(const toml_field& table, std::string_view key) {
  const toml_field* field = table.find(key);
  return field != nullptr ? std::string(text::trim(field->value())) : std::string();
}

void check_version(std::string_view word) {
  if (text::parse_integer(word, 1, INT32_MAX, "a version") > board_file_version) {
    throw text::input_error(fmt::format(
        "this board file is version {}, and this is31sim reads version {}: update is31sim",
        text::printable(word), board_file_version));
  }
}

void read_bus(const toml_field& table, board_spec& board) {
  allow_only_in_table(table, bus_keys(), {"devices", "gpio"});
  for (const std::string_view key : bus_keys()) {
    if (const toml_field* field = table.find(key)) {
      field->read([&](std::string_view value) { set_bus_key(board.bus, key, value); });
    }
  }
  for (const toml_field* device : items_of(table, "devices")) {
    device->read([&](std::string_view value) { board.add_device(text::parse_address(value)); });
  }
  if (const toml_field* gpio = table.find("gpio")) {
    gpio->allow_only({"SCL", "SDA"});
    board.bus.scl_gpio = text_of(*gpio, "SCL");
    board.bus.sda_gpio = text_of(*gpio, "SDA");
    if (board.bus.scl_gpio.empty() || board.bus.sda_gpio.empty() ||
        board.bus.scl_gpio == board.bus.sda_gpio) {
      gpio->fail("SCL and SDA need a pin each, as in gpio = { SCL = 5, SDA = 4 }");
    }
  }
}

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
  key_list known = {"empty", "red", "green", "blue", "white"};
  for (std::size_t i = 0; i < colours.size(); ++i) {
    if (colours[i].name == name) {
      return static_cast<int>(i);
    }
    if (std::find(known.begin(), known.begin() + 5, colours[i].name) == known.begin() + 5) {
      known.emplace_back(colours[i].name);
    }
  }
  if (std::find(known.begin(), known.end(), name) == known.end()) {
    entry.fail(fmt::format("the colour {} is not in [colours]: {}", text::quote(entry.key),
                           text::did_you_mean(name, known)));
  }
  if (name == "empty") {
    return empty_position;
  }
  colours.push_back({name, std::nullopt, std::nullopt});
  return static_cast<int>(colours.size()) - 1;
}

std::vector<int> read_led_colours(const toml_field& table, const model::part_info& part,
                                  std::vector<colour_spec>& colours) {
  std::vector<int> by_led(part.led_count(), default_colour);
  std::vector<bool> is_empty(by_led.size());
  for (const toml_field& entry : table.entries()) {
    const int colour = find_colour(entry, colours);
    for (const toml_field* item : entry.items()) {
      const led_range range = item->read([&](auto pattern) { return parse_leds(pattern, part); });
      for (const int led : range.leds(part)) {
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

void read_chip_gpio(const toml_field& table, chip_spec& chip) {
  table.allow_only(pin_names());
  const std::array<std::string*, 3> wires = {&chip.sdb_gpio, &chip.iicrst_gpio, &chip.intb_gpio};
  for (std::size_t pin = 0; pin < wires.size(); ++pin) {
    *wires[pin] = text_of(table, pin_names()[pin]);
    if (!wires[pin]->empty()) {
      text::located(table.where(),
                    [&] { require_pin(static_cast<chip_pin>(pin), model::info(chip.id)); });
    }
  }
}

void read_chip(const toml_field& table, board_spec& board) {
  allow_only_in_table(table, {"part", "address", "gpio", "leds"}, chip_keys());
  const toml_field* part_name = table.find("part");
  const toml_field* address = table.find("address");
  if (part_name == nullptr || address == nullptr) {
    table.fail(part_name == nullptr ? "this chip has no part: add part = \"IS31FL3733\", say"
                                    : "this chip has no address: add address = 0x50, say");
  }
  chip_spec chip;
  chip.id = part_name->read(parse_part);
  chip.address = address->read(text::parse_address);
  // The board checks a chip as a whole; trying it after each key puts an error on the right line.
  const auto check = [&] {
    board_spec trial;
    trial.chips = board.chips;
    trial.bus = board.bus;
    trial.add_chip(chip);
  };
  text::located(address->where(), check);
  for (const std::string_view key : chip_keys()) {
    if (const toml_field* field = table.find(key)) {
      field->read([&](std::string_view value) { set_chip_key(chip, key, value); });
      text::located(field->where(), check);
    }
  }
  if (const toml_field* gpio = table.find("gpio")) {
    read_chip_gpio(*gpio, chip);
  }
  if (const toml_field* leds = table.find("leds")) {
    chip.led_colours = read_led_colours(*leds, model::info(chip.id), board.colours);
  }
  text::located(table.where(), [&] { board.add_chip(chip); });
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
  for (const int led : parse_leds(is_unnamed ? name : name.substr(dot + 1), part).leds(part)) {
    leds.push_back({chip, led});
  }
}

// With no `at`, a pixel stands to the right of the one before.
void read_pixel(const toml_field& table, board_spec& board, std::size_t& leds_in_pixels) {
  allow_only_in_table(table, {"label", "at", "size", "leds"}, {});
  pixel_spec pixel;
  pixel.label = text_of(table, "label");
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
  for (const toml_field* item : items_of(table, "leds")) {
    item->read([&](auto name) { add_pixel_leds(text::trim(name), board, pixel.leds); });
    if (leds_in_pixels + pixel.leds.size() > limits::pixel_leds) {
      item->fail(fmt::format("the pixels name more LEDs than the limit of {}", limits::pixel_leds));
    }
  }
  leds_in_pixels += pixel.leds.size();
  board.pixels.push_back(std::move(pixel));
}

}  // namespace

board_spec read_board(text::line_reader lines) {
  const std::string file = lines.where().file;
  const toml_field root = read_toml(lines, file);
  // First, since a newer version may well have keys that are unknown here.
  if (const toml_field* version = root.find("version")) {
    version->read(check_version);
  }
  root.allow_only(board_keys());

  board_spec board;
  if (const toml_field* budget = root.find("budget")) {
    board.budget_ma = budget->read(text::parse_milliamps);
  }
  if (const toml_field* colours = root.find("colours")) {
    for (const toml_field& colour : colours->entries()) {
      board.colours.push_back(read_colour(colour));
    }
  }
  for (const toml_field* chip : items_of(root, "chip")) {
    read_chip(*chip, board);
  }
  if (const toml_field* bus = root.find("bus")) {
    read_bus(*bus, board);
  }
  std::size_t leds_in_pixels = 0;
  for (const toml_field* pixel : items_of(root, "pixel")) {
    read_pixel(*pixel, board, leds_in_pixels);
  }
  for (const toml_field* entry : items_of(root, "allow")) {
    board.allow.push_back(
        entry->read([&](auto text) { return parse_rule_target(text, board).allow_entry(); }));
  }
  return board;
}

board_spec read_board_file(const std::string& path) { return read_board(text::line_reader(path)); }

}  // namespace is31sim::scenario
