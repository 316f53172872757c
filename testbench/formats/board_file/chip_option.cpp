#include "testbench/formats/board_file/chip_option.h"

#include <fmt/format.h>

#include "models/chips/common/parts.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/placement.h"
#include "testbench/formats/board_file/words.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

// In the order of chip_keys().
enum class chip_key {
  name,
  rext,
  vcc,
  vf,
  ambient,
  theta_ja,
  reset_page,
  reset_time,
  readback,
  frames,
  wake_time,
  sync,
  bus,
  via
};

bool parse_switch(std::string_view value) {
  return find_choice(value, {"off", "on", "false", "true"}, "setting") % 2 == 1;
}

double parse_theta(std::string_view value) {
  for (const std::string_view unit : {"°c/w", "c/w", "k/w"}) {
    if (text::ends_with(text::lower_case(value), unit)) {
      value.remove_suffix(unit.size());
      break;
    }
  }
  return text::parse_number(value, "a thermal resistance in °C/W");
}

}  // namespace

part parse_part(std::string_view name) {
  if (const model::part_info* found = model::find_part(text::trim(name))) {
    return found->id;
  }
  if (model::find_device_part(text::trim(name)) != nullptr) {
    throw text::input_error(
        fmt::format("{} is no LED driver: add it as a device, not as a chip", text::quote(name)));
  }
  std::vector<std::string_view> names;
  for (const model::part_info& each : model::all_parts()) {
    names.push_back(each.name);
  }
  // No guess at the nearest: a number one digit away is another chip, not a misspelling.
  throw text::input_error(
      fmt::format("unknown part {}: use {}", text::quote(name), text::list_of(names)));
}

double parse_forward_volts(std::string_view word) {
  const double volts = text::parse_volts(word);
  if (volts > model::highest_vcc_volts()) {
    throw text::input_error(fmt::format("{} is out of range for Vf: use at most {}V",
                                        text::quote(word), model::highest_vcc_volts()));
  }
  return volts;
}

const std::vector<std::string_view>& chip_keys() {
  static const std::vector<std::string_view> keys = {
      "name",       "rext",     "vcc",    "vf",        "ambient", "theta_ja", "reset_page",
      "reset_time", "readback", "frames", "wake_time", "sync",    "bus",      "via"};
  return keys;
}

void set_chip_key(chip_spec& chip, std::string_view key, std::string_view value) {
  chip_config& config = chip.config;
  switch (static_cast<chip_key>(find_choice(key, chip_keys(), "key"))) {
    case chip_key::name:
      chip.name = parse_name(value);
      break;
    case chip_key::rext:
      config.rext_ohms = text::parse_ohms(value);
      break;
    case chip_key::vcc:
      config.vcc_volts = text::parse_volts(value);
      break;
    case chip_key::vf:
      config.vf_volts = parse_forward_volts(value);
      break;
    case chip_key::ambient:
      config.ambient_celsius = text::parse_celsius(value);
      break;
    case chip_key::theta_ja:
      config.theta_ja = parse_theta(value);
      break;
    case chip_key::reset_page:
      config.reset_clears_page = find_choice(value, {"keep", "clear"}, "setting") == 1;
      break;
    case chip_key::reset_time:
      config.reset_time = text::parse_duration(value);
      break;
    case chip_key::readback:
      config.readback = parse_switch(value);
      break;
    case chip_key::frames:
      config.frames_start_random = find_choice(value, {"zero", "random"}, "setting") == 1;
      break;
    case chip_key::wake_time:
      config.wake_time = text::parse_duration(value);
      break;
    case chip_key::sync:
      chip.sync = text::lower_case(text::trim(value));
      break;
    case chip_key::bus:
      chip.place.bus = parse_bus_number(value);
      chip.place.names_its_bus = true;
      break;
    case chip_key::via:
      set_via(chip.place, value);
      break;
  }
}

chip_spec parse_chip(std::string_view text) {
  const setting_list list = split_settings(text);
  const std::size_t at = list.head.find('@');
  if (at == std::string_view::npos) {
    throw text::input_error(fmt::format("{} is not a chip: write PART@ADDRESS, as in {}",
                                        text::quote(list.head), model::example_chip()));
  }
  chip_spec chip;
  chip.id = parse_part(list.head.substr(0, at));
  chip.address = parse_lone_address(list.head.substr(at + 1));
  for (const setting& each : list.settings) {
    set_chip_key(chip, each.key, each.value);
  }
  return chip;
}

std::string format_chip(const chip_spec& chip) {
  const chip_spec usual;
  const chip_config& config = chip.config;
  std::string text = fmt::format("{}@0x{:02x}", model::info(chip.id).name, chip.address);
  const auto add = [&text](bool is_set, chip_key key, const std::string& value) {
    if (is_set) {
      text += fmt::format(" {}={}", chip_keys()[static_cast<std::size_t>(key)], value);
    }
  };
  add(!chip.name.empty(), chip_key::name, as_word(chip.name));
  add(config.rext_ohms.has_value(), chip_key::rext,
      text::format_exact_ohms(config.rext_ohms.value_or(0)));
  add(config.vcc_volts.has_value(), chip_key::vcc,
      fmt::format("{}V", config.vcc_volts.value_or(0)));
  add(config.vf_volts.has_value(), chip_key::vf, fmt::format("{}V", config.vf_volts.value_or(0)));
  add(config.ambient_celsius != usual.config.ambient_celsius, chip_key::ambient,
      fmt::format("{}", config.ambient_celsius));
  add(config.theta_ja.has_value(), chip_key::theta_ja,
      fmt::format("{}", config.theta_ja.value_or(0)));
  add(config.reset_clears_page, chip_key::reset_page, "clear");
  add(config.reset_time.count() != 0, chip_key::reset_time,
      text::format_exact_duration(config.reset_time));
  add(config.readback, chip_key::readback, "on");
  add(!config.frames_start_random, chip_key::frames, "zero");
  add(config.wake_time.count() != 0, chip_key::wake_time,
      text::format_exact_duration(config.wake_time));
  add(chip.sync != usual.sync, chip_key::sync, as_word(chip.sync));
  return text + format_place(chip.place);
}

}  // namespace is31sim::scenario
