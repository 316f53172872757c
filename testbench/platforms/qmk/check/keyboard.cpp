#include "testbench/platforms/qmk/check/keyboard.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "testbench/platforms/qmk/check/compile.h"
#include "testbench/platforms/qmk/check/key_layout.h"
#include "testbench/platforms/qmk/check/loaded_library.h"
#include "testbench/platforms/qmk/check/table_rules.h"
#include "testbench/platforms/runtime/controller_number.h"
#include "testbench/platforms/sketch/project.h"
#include "testbench/session/call_stack.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

constexpr int underglow_flag = 2;
constexpr int most_matrix_leds = 255;  // QMK counts them in a byte

table_row read_row(const is31sim_qmk_row& written, const is31sim_qmk_keyboard& compiled,
                   const keyboard_settings& settings) {
  if (written.file == nullptr) {
    return {};
  }
  table_row row{{session::shortened_path(written.file), written.line}, written.driver, {}, {}};
  const long* const end = compiled.led_values + settings.part->led_count();
  const std::array<long, 3> values{written.r, written.g, written.b};
  for (std::size_t colour = 0; colour < (settings.has_colours() ? values.size() : 1); ++colour) {
    const long* const found = std::find(compiled.led_values, end, values[colour]);
    if (found == end || values[colour] < 0) {
      row.bad_led = written.unknown_name != nullptr ? written.unknown_name
                                                    : fmt::format("{:#04x}", values[colour]);
    }
    row.leds.push_back(static_cast<int>(found - compiled.led_values));
  }
  if (!row.bad_led.empty() || row.chip < 0 || row.chip >= compiled.chip_count) {
    row.leds.clear();
  }
  return row;
}

void read_c_layout(const is31sim_qmk_keyboard& compiled, std::vector<matrix_led>& leds) {
  const int count = static_cast<int>(leds.size());
  for (int led = 0; led < std::min(count, compiled.point_count); ++led) {
    leds[led].point = {std::trunc(compiled.points[2 * led]),
                       std::trunc(compiled.points[2 * led + 1])};
    leds[led].is_underglow = led < compiled.flag_count && compiled.flags[led] == underglow_flag;
  }
  for (const double* key = compiled.keys; key < compiled.keys + 3 * compiled.key_count; key += 3) {
    if (key[2] >= 0 && key[2] < count) {
      leds[static_cast<int>(key[2])].switch_at = {static_cast<int>(key[0]),
                                                  static_cast<int>(key[1])};
    }
  }
}

void read_json_layout(const json_value& layout, std::vector<matrix_led>& leds) {
  for (std::size_t led = 0; led < std::min(leds.size(), layout.items.size()); ++led) {
    const json_value& entry = layout.items[led];
    leds[led].point = {entry["x"].number().value_or(0), entry["y"].number().value_or(0)};
    leds[led].is_underglow = entry["flags"].number() == underglow_flag;
    leds[led].switch_at = switch_of(entry);
  }
}

void read_leds(const is31sim_qmk_keyboard& compiled, keyboard& read) {
  if (compiled.led_count < 1 || compiled.led_count > most_matrix_leds) {
    throw text::input_error(
        fmt::format("its LED count is {}; give it a layout, or define {}_LED_COUNT as 1 to {}",
                    compiled.led_count, text::upper_case(read.settings.feature), most_matrix_leds));
  }
  read.leds.resize(compiled.led_count);
  if (compiled.point_count > 0) {
    read_c_layout(compiled, read.leds);
  } else {
    read_json_layout(read.settings.matrix()["layout"], read.leds);
  }

  // Newer trees count the right half's rows from 0 again, unless the keyboard says otherwise.
  const int left = compiled.split[0] > 0 ? compiled.split[0] : compiled.led_count;
  const std::string& feature = read.settings.feature;
  read.halves = left < compiled.led_count ? 2 : 1;
  const bool counts_again =
      read.halves == 2 && compiled.maps_own_indices == 0 &&
      sketch::contents_of(fmt::format("{0}/quantum/{1}/{1}.c", read.settings.folder.tree, feature))
              .find(feature + "_led_index") != std::string::npos;
  for (int led = 0; led < compiled.led_count; ++led) {
    read.leds[led].half = led < left ? 0 : 1;
    read.leds[led].row = led >= left && counts_again ? led - left : led;
  }
}

bus_spec read_bus(const loaded_library& library, keyboard& read) {
  const auto macro = [&](const std::string& name) {
    const auto* value = static_cast<const std::uint32_t*>(library.find("is31sim_qmk_" + name));
    return value != nullptr ? std::optional{*value} : std::nullopt;
  };
  i2c_settings given{macro("f_cpu"), macro("f_scl"), macro("clock_speed"),
                     macro("presc"), macro("sclh"),  macro("scll")};
  if (const void* name = library.find("is31sim_qmk_i2c_driver")) {
    given.controller = std::max(
        platforms::controller_number(*static_cast<const char* const*>(name)).value_or(1), 1);
  }
  for (const std::string& path : read.settings.folder.files_named("mcuconf.h")) {
    const std::string source = sketch::contents_of(path);
    for (const char* ending : {"SW", "SEL"}) {
      given.has_own_input_clock |=
          source.find(fmt::format("STM32_I2C{}{}", given.controller, ending)) != std::string::npos;
    }
  }
  read.mcu = processor_named(read.settings.processor());
  read.cpu_hz = given.f_cpu;
  const bus_clock clock = bus_clock_of(read.mcu, given);
  if (!clock.remark.empty()) {
    read.remarks.push_back(clock.remark);
  }
  bus_spec bus;
  bus.clock_hz = clock.hertz;
  return bus;
}

// Only the later variant of a part, whose name has one more letter, has a PWM frequency to set.
part part_for(const model::part_info& plain, bool sets_pwm_frequency) {
  for (const model::part_info& variant : model::all_parts()) {
    if (sets_pwm_frequency && variant.name.substr(0, variant.name.size() - 1) == plain.name) {
      return variant.id;
    }
  }
  return plain.id;
}

// Each half of a split keyboard has chips, and a bus, of its own.
void add_chips(const is31sim_qmk_keyboard& compiled, keyboard& read) {
  for (int half = 0; half < read.halves; ++half) {
    for (const int address : read.addresses) {
      chip_spec chip;
      chip.id = part_for(*read.settings.part, compiled.sets_pwm_frequency != 0);
      chip.address = address;
      chip.sdb_gpio = compiled.sdb_pin != nullptr ? compiled.sdb_pin : "";
      chip.led_colours.assign(read.settings.part->led_count(), empty_position);
      if (read.halves > 1) {
        chip.place.bus = half;
        chip.sync = half == 0 ? "left" : "right";
      }
      read.board.add_chip(chip);
    }
  }
  if (compiled.eeprom != nullptr) {
    device_spec eeprom;
    eeprom.part = model::find_device_part(compiled.eeprom);
    eeprom.address = compiled.eeprom_address;
    read.board.add_device(eeprom);
  }
}

void add_pixels(keyboard& read) {
  for (const char* name : colour_names) {
    read.board.colours.push_back({name, std::nullopt, std::nullopt});
  }
  const int white = static_cast<int>(read.board.colours.size());
  read.board.colours.push_back({"white", std::nullopt, std::nullopt});
  // So that a key whose row has two colours swapped is drawn as it really shines.
  const auto swapped = swapped_colours(read);
  for (const matrix_led& led : read.leds) {
    const auto order = swapped.find(static_cast<int>(read.board.pixels.size()));
    pixel_spec& pixel = read.board.pixels.emplace_back(led.pixel);
    const table_row* row = read.row_of(led);
    for (int colour = 0; row != nullptr && colour < static_cast<int>(row->leds.size()); ++colour) {
      pixel.leds.push_back({read.chip_of(led), row->leds[colour]});
      int& fitted = read.board.chips[read.chip_of(led)].led_colours[row->leds[colour]];
      if (fitted == empty_position) {
        fitted = !read.settings.has_colours() ? white
                 : order == swapped.end()     ? colour
                                              : order->second[colour];
      }
    }
  }
}

}  // namespace

const table_row* keyboard::row_of(const matrix_led& led) const {
  return led.row < static_cast<int>(rows.size()) && !rows[led.row].leds.empty() ? &rows[led.row]
                                                                                : nullptr;
}

int keyboard::chip_of(const matrix_led& led) const {
  return static_cast<int>(led.half * addresses.size() + rows[led.row].chip);
}

std::string keyboard::name_of(int led) const {
  const matrix_led& named = leds.at(led);
  if (!named.pixel.label.empty()) {
    return fmt::format("key {} (LED {})", text::quote(named.pixel.label), led);
  }
  return named.switch_at ? fmt::format("the key at [{}, {}] (LED {})", (*named.switch_at)[0],
                                       (*named.switch_at)[1], led)
                         : fmt::format("LED {}", led);
}

keyboard read_keyboard(keyboard_settings settings) {
  keyboard read;
  read.settings = std::move(settings);
  compiled_keyboard built = compile(read.settings);
  read.library = std::move(built.library);
  read.inputs = std::move(built.inputs);
  for (const char* file : {"info.json", "keyboard.json", "rules.mk"}) {
    const std::vector<std::string> paths = read.settings.folder.files_named(file);
    read.inputs.insert(read.inputs.end(), paths.begin(), paths.end());
  }

  const loaded_library library(read.library);
  const is31sim_qmk_keyboard& compiled = library.keyboard();
  read.addresses.assign(compiled.addresses, compiled.addresses + compiled.chip_count);
  read.max_brightness = std::clamp(compiled.max_brightness, 0, 255);
  std::copy_n(compiled.curve, read.curve.size(), read.curve.begin());
  for (int row = 0; row < compiled.row_count; ++row) {
    read.rows.push_back(read_row(compiled.rows[row], compiled, read.settings));
  }
  if (read.rows.empty()) {
    throw text::input_error("its LED table is empty");
  }
  if (!read.settings.is_enabled) {
    read.remarks.push_back(fmt::format(
        "The keyboard leaves {} off, so this is how it is with a keymap that turns that on.",
        read.settings.feature));
  }
  read_leds(compiled, read);
  lay_out_keys(read);
  read.board.bus = read_bus(library, read);
  add_chips(compiled, read);
  add_pixels(read);
  return read;
}

}  // namespace is31sim::qmk
