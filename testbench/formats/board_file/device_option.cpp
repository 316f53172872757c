#include "testbench/formats/board_file/device_option.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "models/chips/common/parts.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/placement.h"
#include "testbench/formats/board_file/words.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::scenario {
namespace {

// In the order of device_keys().
enum class device_key { name, bus, via, image };

std::vector<std::uint8_t> read_at_most(const std::string& path, std::size_t most) {
  const os::descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::vector<std::uint8_t> bytes(most);
  std::size_t size = 0;
  for (ssize_t got = 1; got > 0 && size < most; size += got) {
    got = file.is_open() ? ::read(file.number(), bytes.data() + size, most - size) : -1;
    if (got < 0) {
      const char* cause = std::strerror(errno);
      throw text::input_error(
          fmt::format("cannot read the image {}: {}", text::quote(path), cause));
    }
  }
  bytes.resize(size);
  return bytes;
}

bool is_intel_hex(const std::vector<std::uint8_t>& bytes) {
  constexpr std::size_t shortest_record = std::string_view(":00000001FF").size();
  const std::string text(bytes.begin(), bytes.end());
  return text.size() >= shortest_record && text[0] == ':' &&
         text.find_first_not_of(":0123456789ABCDEFabcdef\r\n") == std::string::npos;
}

void load_image(device_spec& device, const std::string& path) {
  if (device.part == nullptr || device.is_switch()) {
    throw text::input_error("only an EEPROM has an image");
  }
  const std::size_t room = device.part->memory_bytes;
  device.image = read_at_most(path, room + 1);
  device.image_file = os::final_target(path);
  if (is_intel_hex(device.image)) {
    throw text::input_error(fmt::format(
        "the image {} is Intel HEX; give its raw bytes, which `objcopy -I ihex -O binary` makes",
        text::quote(path)));
  }
  if (device.image.size() > room) {
    throw text::input_error(fmt::format("the image {} is longer than the {} bytes of a {}",
                                        text::quote(path), room, device.part->name));
  }
}

}  // namespace

const model::device_part& parse_device_part(std::string_view name) {
  if (const model::device_part* found = model::find_device_part(text::trim(name))) {
    return *found;
  }
  if (model::find_part(text::trim(name)) != nullptr) {
    throw text::input_error(
        fmt::format("{} is an LED driver: add it as a chip, not as a device", text::quote(name)));
  }
  std::vector<std::string_view> names;
  for (const model::device_part& each : model::all_device_parts()) {
    names.push_back(each.name);
  }
  throw text::input_error(
      fmt::format("unknown device {}: use {}; an address alone makes one that only ACKs",
                  text::quote(name), text::list_of(names)));
}

const std::vector<std::string_view>& device_keys() {
  static const std::vector<std::string_view> keys = {"name", "bus", "via", "image"};
  return keys;
}

void set_device_key(device_spec& device, std::string_view key, std::string_view value,
                    const std::string& written_in) {
  switch (static_cast<device_key>(find_choice(key, device_keys(), "key"))) {
    case device_key::name:
      device.name = parse_name(value);
      break;
    case device_key::bus:
      device.place.bus = parse_bus_number(value);
      break;
    case device_key::via:
      set_via(device.place, value);
      break;
    case device_key::image:
      load_image(device, os::path_beside(written_in, std::string(text::trim(value))));
      break;
  }
}

device_spec parse_device(std::string_view text, const std::string& written_in) {
  const setting_list list = split_settings(text);
  const std::size_t at = list.head.find('@');
  device_spec device;
  if (at != std::string_view::npos) {
    device.part = &parse_device_part(list.head.substr(0, at));
  } else if (list.head.empty() || model::find_device_part(list.head) != nullptr) {
    throw text::input_error("the address is missing: write PART@ADDRESS, as in 24C02@0x57");
  }
  device.address = parse_lone_address(list.head.substr(at + 1));
  for (const setting& each : list.settings) {
    set_device_key(device, each.key, each.value, written_in);
  }
  return device;
}

std::string format_device(const device_spec& device) {
  return (device.part != nullptr ? std::string(device.part->name) + "@" : "") +
         model::hex_address(device.address) +
         (device.name.empty() ? "" : " name=" + as_word(device.name)) + format_place(device.place) +
         (device.image_file.empty() ? "" : " image=" + as_word(device.image_file));
}

}  // namespace is31sim::scenario
