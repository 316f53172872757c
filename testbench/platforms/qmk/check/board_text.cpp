#include "testbench/platforms/qmk/check/board_text.h"

#include <fmt/format.h>

#include <map>

#include "models/chips/common/parts.h"
#include "testbench/formats/report/json.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::qmk {
namespace {

// JSON's strings are TOML's too, once they are printable.
std::string toml_string(std::string_view raw) { return report::json_string(text::printable(raw)); }

std::string quantity_line(const char* key, std::optional<double> value, const char* unit) {
  return value ? fmt::format("{} = \"{}{}\"\n", key, *value, unit) : "";
}

std::string bus_lines(const bus_spec& bus, bool is_one_of_several) {
  std::string lines =
      is_one_of_several ? fmt::format("\n[[bus]]\nnumber = {}\n", bus.number) : "\n[bus]\n";
  if (bus.clock_hz) {
    lines += fmt::format("clock = \"{}\"\n", text::format_exact_hertz(*bus.clock_hz));
  }
  if (bus.capacitance_farads) {
    lines += fmt::format("capacitance = \"{:g}pF\"\n", *bus.capacitance_farads * 1e12);
  }
  return lines + quantity_line("pull_up", bus.pull_up_ohms, "");
}

std::string colour_lines_of(const board_spec& board, const chip_spec& chip) {
  const model::led_grid& grid = model::info(chip.id).leds;
  const std::vector<int>& colours = chip.led_colours;
  std::map<int, std::vector<std::string>> runs;
  for (int first = 0, last = 0; first < static_cast<int>(colours.size()); first = ++last) {
    while (!grid.ends_row(last) && colours[last + 1] == colours[first]) {
      ++last;
    }
    runs[colours[first]].push_back(
        toml_string(first == last ? grid.name(first) : grid.run_name(first, last)));
  }
  std::string lines;
  for (const auto& [colour, names] : runs) {
    lines += fmt::format("leds.{} = [{}]\n",
                         colour == empty_position ? "empty" : board.colours.at(colour).name,
                         report::joined(names, ", "));
  }
  return lines;
}

std::string chip_lines_of(const board_spec& board, const chip_spec& chip) {
  const model::part_info& part = model::info(chip.id);
  const chip_config& config = chip.config;
  std::string lines = fmt::format("\n[[chip]]\nname = {}\npart = \"{}\"\naddress = {:#04x}\n",
                                  toml_string(chip.name), part.name, chip.address);
  if (board.has_several_buses()) {
    lines += fmt::format("bus = {}\n", chip.place.bus_number());
  }
  if (chip.sync != chip_spec{}.sync && part.has(model::feature::sync_pin)) {
    lines += fmt::format("sync = {}\n", toml_string(chip.sync));
  }
  if (part.has(model::feature::rext_pin)) {
    lines += fmt::format(
        config.rext_ohms ? "rext = \"{}\"\n" : "# rext = \"{}\"  # assumed: see the schematic\n",
        text::format_exact_ohms(config.rext_ohms.value_or(part.default_rext_ohms)));
  }
  lines += quantity_line("vcc", config.vcc_volts, "V") + quantity_line("vf", config.vf_volts, "V") +
           quantity_line("theta_ja", config.theta_ja, "");
  if (config.ambient_celsius != chip_config{}.ambient_celsius) {
    lines += quantity_line("ambient", config.ambient_celsius, "");
  }
  if (!chip.sdb_gpio.empty()) {
    lines += fmt::format("gpio = {{ SDB = {} }}\n", toml_string(chip.sdb_gpio));
  }
  return lines + colour_lines_of(board, chip);
}

std::string device_lines(const board_spec& board, const device_spec& device) {
  std::string lines = fmt::format("\n[[device]]\naddress = {:#04x}\n", device.address);
  if (device.part != nullptr) {
    lines += fmt::format("part = \"{}\"\nname = {}\n", device.part->name, toml_string(device.name));
  }
  return lines +
         (board.has_several_buses() ? fmt::format("bus = {}\n", device.place.bus_number()) : "");
}

std::string pixel_line(const board_spec& board, const pixel_spec& pixel) {
  std::vector<std::string> names;
  for (const led_ref led : pixel.leds) {
    const chip_spec& chip = board.chips[led.chip];
    names.push_back(toml_string(chip.name + "." + model::led_name(model::info(chip.id), led.led)));
  }
  return fmt::format("  {{ {}at = [{}, {}], {}leds = [{}] }},\n",
                     pixel.label.empty() ? "" : "label = " + toml_string(pixel.label) + ", ",
                     pixel.x, pixel.y,
                     pixel.width == 1 && pixel.height == 1
                         ? ""
                         : fmt::format("size = [{}, {}], ", pixel.width, pixel.height),
                     report::joined(names, ", "));
}

}  // namespace

std::string board_text(const board_spec& board, const std::string& keyboard_name) {
  std::string lines = fmt::format("# The QMK keyboard {}\n", text::printable(keyboard_name)) +
                      quantity_line("budget", board.budget_ma, "mA") + "\npixel = [\n";
  for (const pixel_spec& pixel : board.pixels) {
    lines += pixel_line(board, pixel);
  }
  lines += "]\n";
  for (const bus_spec& bus : board.buses()) {
    lines += bus_lines(bus, board.has_several_buses());
  }
  for (const device_spec& device : board.devices) {
    lines += device_lines(board, device);
  }
  for (const chip_spec& chip : board.chips) {
    lines += chip_lines_of(board, chip);
  }
  return lines;
}

}  // namespace is31sim::qmk
