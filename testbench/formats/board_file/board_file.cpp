#include "testbench/formats/board_file/board_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "models/chips/common/parts.h"
#include "testbench/engine/simulation/rule_target.h"
#include "testbench/formats/board_file/board_leds.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/formats/board_file/device_option.h"
#include "testbench/formats/board_file/names.h"
#include "testbench/formats/board_file/placement.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

constexpr int board_file_version = 1;

const key_list& board_keys() {
  static const key_list keys = {"version", "budget", "allow",  "bus",
                                "colours", "chip",   "device", "pixel"};
  return keys;
}

void check_version(std::string_view word) {
  if (text::parse_integer(word, 1, INT32_MAX, "a version") > board_file_version) {
    throw text::input_error(fmt::format(
        "this board file is version {}, and this is31sim reads version {}: update is31sim",
        text::printable(word), board_file_version));
  }
}

void read_bus(const toml_field& table, bus_spec& bus) {
  table.allow_only_in_section(bus_keys(), {"number", "devices", "gpio"});
  for (const std::string_view key : bus_keys()) {
    if (const toml_field* field = table.find(key)) {
      field->read([&](std::string_view value) { set_bus_key(bus, key, value); });
    }
  }
  if (const toml_field* gpio = table.find("gpio")) {
    gpio->allow_only({"SCL", "SDA"});
    bus.scl_gpio = gpio->text_of("SCL");
    bus.sda_gpio = gpio->text_of("SDA");
    if (bus.scl_gpio.empty() || bus.sda_gpio.empty() || bus.scl_gpio == bus.sda_gpio) {
      gpio->fail("SCL and SDA need a pin each, as in gpio = { SCL = 5, SDA = 4 }");
    }
  }
}

std::optional<int> number_of(const toml_field& bus) {
  const toml_field* number = bus.find("number");
  return number != nullptr ? std::optional{number->read(parse_bus_number)} : std::nullopt;
}

void read_buses(const toml_field& field, board_spec& board) {
  if (field.kind != toml_field::shape::list) {
    board.bus.number = number_of(field).value_or(0);
    read_bus(field, board.bus);
    return;
  }
  for (const toml_field* table : field.items()) {
    const std::optional<int> number = number_of(*table);
    const std::size_t earlier = board.own_buses.size();
    if (!number) {
      table->fail("this bus has no number: add number = 1, say, for the controller I2C1");
    }
    read_bus(*table, *text::located(table->where(), [&] { return &board.own_bus(*number); }));
    if (board.own_buses.size() == earlier) {
      table->fail(fmt::format("two buses have the number {}; give one another", *number));
    }
    board.bus.number = board.own_buses.front().number;
  }
}

void read_plain_devices(const toml_field& bus, board_spec& board) {
  device_spec device;
  device.place.bus = number_of(bus).value_or(board.default_bus());
  for (const toml_field* address : bus.items_of("devices")) {
    device.address = address->read(text::parse_address);
    text::located(address->where(), [&] { board.add_device(device); });
  }
}

// The board checks a chip or a device as a whole; trying it after each key puts an error on the
// right line. An address means nothing without its bus and channel, so those keys come first.
template <typename SetKey, typename Check>
void read_keys(const toml_field& table, key_list keys, SetKey set_key, Check check) {
  const auto is_of_place = [](std::string_view key) { return key == "bus" || key == "via"; };
  const auto others = std::stable_partition(keys.begin(), keys.end(), is_of_place);
  const auto set = [&](std::string_view key) {
    const toml_field* field = table.find(key);
    if (field != nullptr) {
      field->read([&](std::string_view value) { set_key(key, value); });
    }
    return field;
  };
  std::for_each(keys.begin(), others, set);
  text::located(table.find(table.find("via") != nullptr ? "via" : "address")->where(), check);
  for (auto key = others; key != keys.end(); ++key) {
    if (const toml_field* field = set(*key)) {
      text::located(field->where(), check);
    }
  }
}

void read_device(const toml_field& table, board_spec& board) {
  table.allow_only_in_section({"part", "address"}, device_keys());
  const toml_field* address = table.find("address");
  if (address == nullptr) {
    table.fail("this device has no address: add address = 0x57, say");
  }
  device_spec device;
  if (const toml_field* part_name = table.find("part")) {
    device.part = part_name->read([](std::string_view name) { return &parse_device_part(name); });
  }
  device.address = address->read(text::parse_address);
  read_keys(
      table, device_keys(),
      [&](std::string_view key, std::string_view value) {
        set_device_key(device, key, value, *table.file);
      },
      [&] { board_spec(board).add_device(device); });
  board.add_device(device);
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
    table.fail(part_name == nullptr ? "this chip has no part: add part = \"" +
                                          std::string{model::all_parts().front().name} + "\", say"
                                    : "this chip has no address: add address = 0x50, say");
  }
  chip_spec chip;
  chip.id = part_name->read(parse_part);
  chip.address = address->read(text::parse_address);
  read_keys(
      table, chip_keys(),
      [&](std::string_view key, std::string_view value) { set_chip_key(chip, key, value); },
      [&] { board_spec(board).add_chip(chip); });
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
  if (const toml_field* buses = root.find("bus")) {
    read_buses(*buses, board);
  }
  for (const toml_field* device : root.items_of("device")) {
    read_device(*device, board);
  }
  for (const toml_field* chip : root.items_of("chip")) {
    read_chip(*chip, board);
  }
  for (const toml_field* bus : root.items_of("bus")) {
    read_plain_devices(*bus, board);
  }
  read_pixels(root, board);
  for (const toml_field* entry : root.items_of("allow")) {
    board.allow.push_back(
        entry->read([&](auto text) { return parse_rule_target(text, board).text(board); }));
  }
  return board;
}

board_spec read_board_file(const std::string& path) { return read_board(text::line_reader(path)); }

}  // namespace is31sim::scenario
