#include "testbench/formats/report/html/page_data.h"

#include <fmt/format.h>

#include <algorithm>

#include "testbench/formats/report/html/part_data.h"
#include "testbench/formats/report/json.h"
#include "testbench/formats/report/palette.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"

namespace is31sim::report::html {
namespace {

constexpr std::size_t longest_label = 24;
constexpr std::size_t longest_name = 200;
constexpr std::size_t most_layout_bytes = 400'000;

std::string json_label(const std::string& label, std::size_t longest = longest_label) {
  return json_string(clipped(text::printable(label), longest));
}

std::string chip_spec_json(const board_spec& board, int index) {
  const chip_spec& chip = board.chips[index];
  const model::part_info& part = model::info(chip.id);
  std::vector<std::string> colours;
  for (int led = 0; led < part.led_count(); ++led) {
    const auto rgb = led_rgb(board, {index, led});
    colours.push_back(rgb ? std::to_string(*rgb) : "null");
  }
  return fmt::format(R"({{"name":{},"part":"{}","address":{},"bus":{},"place":{},"colours":{}}})",
                     json_label(chip.name, longest_name), part.name, chip.address,
                     chip.place.bus_number(), json_label(board.describe(chip.place), longest_name),
                     json_array(colours));
}

// Each bus's number, and the devices on it that have a name.
std::string buses_json(const board_spec& board) {
  std::vector<std::string> buses;
  for (const bus_spec& bus : board.buses()) {
    std::vector<std::string> devices;
    for (const device_spec& device : board.devices) {
      if (!device.name.empty() && device.place.bus_number() == bus.number) {
        devices.push_back(fmt::format(R"({{"name":{},"address":{},"span":{},"isSwitch":{}}})",
                                      json_label(device.name, longest_name), device.address,
                                      device.address_span(), device.is_switch()));
      }
    }
    buses.push_back(
        fmt::format(R"({{"number":{},"devices":{}}})", bus.number, json_array(devices)));
  }
  return json_array(buses);
}

// Null for a layout so large that the page could not stay small; the chips are then drawn as grids.
std::string pixels_json(const board_spec& board) {
  std::vector<std::string> pixels;
  for (const pixel_spec& pixel : board.pixels) {
    std::vector<std::string> leds;
    leds.reserve(pixel.leds.size());
    for (const led_ref led : pixel.leds) {
      leds.push_back(fmt::format("[{},{}]", led.chip, led.led));
    }
    pixels.push_back(fmt::format("[{},{:g},{:g},{:g},{:g},{}]", json_label(pixel.label), pixel.x,
                                 pixel.y, pixel.width, pixel.height, json_array(leds)));
  }
  std::string all = json_array(pixels);
  return all.size() > most_layout_bytes ? "null" : all;
}

}  // namespace

std::string json_array(const std::vector<std::string>& elements) {
  std::size_t size = 2;
  for (const std::string& element : elements) {
    size += element.size() + 1;
  }
  std::string array = "[";
  array.reserve(size);  // these run to megabytes
  for (const std::string& element : elements) {
    array.append(array.size() > 1 ? "," : "").append(element);
  }
  array += ']';
  return array;
}

std::string json_bytes(const byte_list& bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string encoded = "\"";
  unsigned bits = 0;
  unsigned count = 0;
  for (const std::uint8_t byte : bytes) {
    bits = bits << 8U | byte;
    for (count += 8; count >= 6; count -= 6) {
      encoded += digits[bits >> (count - 6) & 63U];
    }
  }
  if (count > 0) {
    encoded += digits[bits << (6 - count) & 63U];
  }
  return encoded + '"';
}

std::string json_seconds(picoseconds time) { return fmt::format("{}", model::to_seconds(time)); }

std::string board_members(const board_spec& board) {
  std::vector<std::string> parts;
  for (const model::part_info& part : model::all_parts()) {
    if (std::any_of(board.chips.begin(), board.chips.end(),
                    [&](const chip_spec& chip) { return chip.id == part.id; })) {
      parts.push_back(part_json(part));
    }
  }
  std::vector<std::string> chips;
  chips.reserve(board.chips.size());
  for (std::size_t index = 0; index < board.chips.size(); ++index) {
    chips.push_back(chip_spec_json(board, static_cast<int>(index)));
  }
  return fmt::format(R"("parts":{{{}}},"chips":{},"buses":{},"pixels":{})", joined(parts, ","),
                     json_array(chips), buses_json(board), pixels_json(board));
}

}  // namespace is31sim::report::html
