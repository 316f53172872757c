#include "testbench/engine/rules/chip_queries.h"

#include <fmt/core.h>

#include <algorithm>

namespace is31sim::rules {
namespace {

// Only to ask whether a register was shown; what the registers hold comes decoded from the chip.
constexpr int switch_page = 0;
constexpr int pwm_page = 1;
constexpr int mode_page = 2;
constexpr int function_page = 3;
constexpr int configuration_register = 0x00;
constexpr int global_current_register = 0x01;
constexpr int first_off_time_register = 0x03;
constexpr int registers_per_engine = 4;
constexpr int pull_up_register = 0x0f;
constexpr int pull_down_register = 0x10;
constexpr int direct_pwm_registers = 0x05;
constexpr int direct_control_registers = 0x2a;
constexpr int direct_frequency_register = 0x4b;

bool is_shown(const model::chip_core& chip, int page, int address) {
  return chip.history_is_known() || chip.is_known(page, static_cast<std::uint8_t>(address));
}

}  // namespace

bool configuration_is_shown(const model::chip_core& chip) {
  return is_shown(chip, function_page, configuration_register);
}

bool global_current_is_shown(const model::chip_core& chip) {
  return !chip.part().is_matrix() || is_shown(chip, function_page, global_current_register);
}

bool switch_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, switch_page,
                  chip.part().is_matrix() ? cell / 8 : direct_control_registers + cell);
}

bool pwm_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, pwm_page, chip.part().is_matrix() ? cell : direct_pwm_registers + cell);
}

bool mode_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, mode_page, cell);
}

bool off_time_is_shown(const model::chip_core& chip, int engine) {
  return is_shown(chip, function_page, first_off_time_register + registers_per_engine * engine);
}

bool pwm_rate_is_shown(const model::chip_core& chip) {
  return is_shown(chip, function_page,
                  chip.part().is_matrix() ? configuration_register : direct_frequency_register);
}

bool pull_resistors_are_shown(const model::chip_core& chip) {
  return is_shown(chip, function_page, pull_up_register) &&
         is_shown(chip, function_page, pull_down_register);
}

bool drive_is_shown(const model::chip_core& chip, int led) {
  const model::cell_list cells = model::cells_of(chip.part(), led);
  return configuration_is_shown(chip) && global_current_is_shown(chip) &&
         std::all_of(cells.begin(), cells.end(),
                     [&](int cell) { return switch_is_shown(chip, cell); });
}

bool drive_is_shown(const model::chip_core& chip) {
  if (chip.history_is_known()) {
    return true;
  }
  for (int led = 0; led < chip.part().led_count(); ++led) {
    if (!drive_is_shown(chip, led)) {
      return false;
    }
  }
  return true;
}

bool is_driven(const model::chip_core& chip, int led) {
  const model::chip_status& status = chip.status();
  if (!status.scanning || status.gcc == 0 || status.outputs_off) {
    return false;
  }
  const model::cell_list cells = model::cells_of(chip.part(), led);
  return std::any_of(cells.begin(), cells.end(), [&](int index) {
    const model::cell_settings cell = chip.cell(index);
    return cell.on && (cell.pwm > 0 || (cell.engine != 0 && status.breath_enabled));
  });
}

bool breathes_with(const model::chip_core& chip, int engine, picoseconds time) {
  const model::chip_status& status = chip.status();
  return status.breath_enabled && status.scanning && chip.breathing_cells(engine) > 0 &&
         chip.breath_at(engine, time).phase != model::breath_phase::finished;
}

model::scan_timing timing_in(const model::chip_core& chip, timing_corner corner) {
  for (const model::part_info& part : model::all_parts()) {
    for (int code = 0; code < model::pwm_code_count(part); ++code) {
      if (model::timing_for(part, code, chip.setup().corner) == chip.timing()) {
        return model::timing_for(part, code, corner);
      }
    }
  }
  return chip.timing();
}

std::string name_leds(const model::chip_core& chip, const std::vector<int>& leds) {
  constexpr std::size_t most_named = 3;
  const std::size_t named = std::min(leds.size(), most_named);
  std::string names;
  for (std::size_t index = 0; index < named; ++index) {
    if (index > 0) {
      names += index + 1 == leds.size() ? " and " : ", ";
    }
    names += model::led_name(chip.part(), leds[index]);
  }
  return named == leds.size() ? names : fmt::format("{} and {} more", names, leds.size() - named);
}

std::string name_register(const model::chip_core& chip, int page, int address) {
  const auto byte = static_cast<std::uint8_t>(address);
  const model::register_info target = model::describe_register(chip.part(), page, byte);
  const bool reserved = target.kind == model::register_kind::unmapped;
  std::string name = fmt::format("{:02X}h", address);
  if (target.paged) {
    name += fmt::format(" on page {}", page);
  }
  return reserved ? name
                  : fmt::format("{} ({})", name, model::register_name(chip.part(), page, byte));
}

}  // namespace is31sim::rules
