#include "testbench/formats/board_file/board_file.h"

#include <fmt/core.h>

#include <array>

#include "testbench/engine/simulation/rule_target.h"
#include "testbench/formats/board_file/board_leds.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

constexpr int board_file_version = 1;

const key_list& board_keys() {
  static const key_list keys = {"version", "budget", "allow", "bus", "colours", "chip", "pixel"};
  return keys;
}

void check_version(std::string_view word) {
  if (text::parse_integer(word, 1, INT32_MAX, "a version") > board_file_version) {
    throw text::input_error(fmt::format(
        "this board file is version {}, and this is31sim reads version {}: update is31sim",
        text::printable(word), board_file_version));
  }
}

void read_bus(const toml_field& table, board_spec& board) {
  table.allow_only_in_section(bus_keys(), {"devices", "gpio"});
  for (const std::string_view key : bus_keys()) {
    if (const toml_field* field = table.find(key)) {
      field->read([&](std::string_view value) { set_bus_key(board.bus, key, value); });
    }
  }
  for (const toml_field* device : table.items_of("devices")) {
    device->read([&](std::string_view value) { board.add_device(text::parse_address(value)); });
  }
  if (const toml_field* gpio = table.find("gpio")) {
    gpio->allow_only({"SCL", "SDA"});
    board.bus.scl_gpio = gpio->text_of("SCL");
    board.bus.sda_gpio = gpio->text_of("SDA");
    if (board.bus.scl_gpio.empty() || board.bus.sda_gpio.empty() ||
        board.bus.scl_gpio == board.bus.sda_gpio) {
      gpio->fail("SCL and SDA need a pin each, as in gpio = { SCL = 5, SDA = 4 }");
    }
  }
}

void read_chip_gpio(const toml_field& table, chip_spec& chip) {
  table.allow_only(pin_names());
  const std::array<std::string*, 3> wires = {&chip.sdb_gpio, &chip.iicrst_gpio, &chip.intb_gpio};
  for (std::size_t pin = 0; pin < wires.size(); ++pin) {
    *wires[pin] = table.text_of(pin_names()[pin]);
    if (!wires[pin]->empty()) {
      text::located(table.where(),
                    [&] { require_pin(static_cast<chip_pin>(pin), model::info(chip.id)); });
    }
  }
}

void read_chip(const toml_field& table, board_spec& board) {
  table.allow_only_in_section({"part", "address", "gpio", "leds"}, chip_keys());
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
  board.colours = read_colours(root);
  for (const toml_field* chip : root.items_of("chip")) {
    read_chip(*chip, board);
  }
  if (const toml_field* bus = root.find("bus")) {
    read_bus(*bus, board);
  }
  read_pixels(root, board);
  for (const toml_field* entry : root.items_of("allow")) {
    board.allow.push_back(
        entry->read([&](auto text) { return parse_rule_target(text, board).text(); }));
  }
  return board;
}

board_spec read_board_file(const std::string& path) { return read_board(text::line_reader(path)); }

}  // namespace is31sim::scenario
