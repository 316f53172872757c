#include "models/chips/common/parts.h"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "testbench/cli/commands.h"
#include "testbench/formats/board_file/chip_option.h"
#include "testbench/session/session.h"
#include "testbench/support/text/units.h"

namespace is31sim::cli {
namespace {

constexpr const char* part_row = "{:13}{:12}{:21}{:9}{}\n";

std::string address_range(const model::part_info& chip) {
  const std::vector<model::address_option> options = model::address_options(chip);
  const int first = options.front().address;
  const int last = options.back().address;
  if (last - first + 1 == static_cast<int>(options.size())) {
    return fmt::format("{:#x} to {:#x}", first, last);
  }
  std::string list;
  for (const model::address_option& option : options) {
    list += fmt::format("{:#x} ", option.address);
  }
  return list;
}

std::string full_scale_text(const model::part_info& chip) {
  std::string current = text::format_milliamps(chip.full_scale_ma(chip.default_rext_ohms));
  if (chip.has(model::feature::rext_pin)) {
    current += " at " + text::format_ohms(chip.default_rext_ohms);
  }
  return current;
}

std::string describe_part(const model::part_info& chip) {
  return fmt::format(
      part_row, chip.name,
      chip.leds.has_rows() ? fmt::format("{} x {}", chip.leds.rows.count, chip.leds.columns.count)
                           : fmt::format("{} outputs", chip.led_count()),
      address_range(chip), text::format_hertz(chip.max_bus_hz), full_scale_text(chip));
}

std::string describe_choices(const model::part_info& chip) {
  std::string choices = "\nPWM frequency:";
  for (const model::pwm_mode& mode : chip.pwm_modes) {
    choices += (&mode == chip.pwm_modes.data() ? " " : ", ") + text::format_hertz(mode.nominal_hz);
  }
  choices += "\n\nAddress  Wiring\n";
  for (const model::address_option& option : model::address_options(chip)) {
    choices += fmt::format("{:<#9x}{}\n", option.address, option.wiring);
  }
  return choices;
}

}  // namespace

int parts_command(session::command_line& line) {
  std::string name;
  line.argument("PART", session::command_line::need::optional, name,
                fmt::format("Such as {}; adds its PWM frequencies and the wiring of each address",
                            model::all_parts().front().number));
  line.parse();

  std::string table =
      fmt::format(part_row, "Part", "LEDs", "Addresses (7-bit)", "I2C", "Full scale");
  if (name.empty()) {
    for (const model::part_info& chip : model::all_parts()) {
      table += describe_part(chip);
    }
  } else {
    const model::part_info& chip = model::info(scenario::parse_part(name));
    table += describe_part(chip) + describe_choices(chip);
  }
  session::print(table);
  return session::exit_status::passed;
}

}  // namespace is31sim::cli
