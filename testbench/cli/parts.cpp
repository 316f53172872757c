#include "models/chips/common/parts.h"

#include <fmt/core.h>

#include <string>
#include <vector>

#include "models/chips/common/scan.h"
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

std::string describe_part(const model::part_info& chip) {
  return fmt::format(
      part_row, chip.name,
      chip.is_matrix() ? fmt::format("{} x {}", chip.sw_pins, chip.cs_pins)
                       : fmt::format("{} outputs", chip.cs_pins),
      address_range(chip), text::format_hertz(chip.max_bus_hz),
      fmt::format("{} at {}",
                  text::format_milliamps(chip.reference_volts / chip.default_rext_ohms * 1000),
                  text::format_ohms(chip.default_rext_ohms)));
}

std::string describe_choices(const model::part_info& chip) {
  std::string choices = "\nPWM frequency:";
  for (int code = 0; code < model::pwm_code_count(chip); ++code) {
    choices += (code == 0 ? " " : ", ") + text::format_hertz(model::nominal_pwm_hz(chip, code));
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
                "Such as 3733b; adds its PWM frequencies and the wiring of each address");
  line.parse();

  std::string table =
      fmt::format(part_row, "Part", "SW x CS", "Addresses (7-bit)", "I2C", "Full scale");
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
