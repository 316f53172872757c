#include "testbench/engine/rules/chip_queries.h"

#include <fmt/format.h>

#include <algorithm>

namespace is31sim::rules {
namespace {

using model::field_kind;
using model::register_kind;

bool is_shown(const model::chip_core& chip, const model::register_place& place) {
  return chip.is_known(std::max(place.page, 0), place.address);
}

// A register that the part lacks cannot have been missed. `cell` is one cell, or nothing.
template <typename... Cell>
bool is_shown(const model::chip_core& chip, register_kind kind, Cell... cell) {
  const model::register_map& registers = chip.part().registers;
  return chip.history_is_known() || !registers.has(kind) ||
         is_shown(chip, registers.place_of(kind, cell...));
}

}  // namespace

bool configuration_is_shown(const model::chip_core& chip) {
  return is_shown(chip, register_kind::configuration);
}

bool global_current_is_shown(const model::chip_core& chip) {
  return is_shown(chip, register_kind::global_current);
}

bool switch_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, register_kind::on_off, cell) &&
         is_shown(chip, register_kind::led_control, cell);
}

bool pwm_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, register_kind::pwm, cell);
}

bool mode_is_shown(const model::chip_core& chip, int cell) {
  return is_shown(chip, register_kind::breath_mode, cell);
}

bool off_time_is_shown(const model::chip_core& chip, int engine) {
  return is_shown(chip, chip.part().registers.place_of(field_kind::off_time, engine));
}

bool pwm_rate_is_shown(const model::chip_core& chip) {
  return is_shown(chip, chip.part().registers.place_of(field_kind::pwm_code));
}

bool pull_resistors_are_shown(const model::chip_core& chip) {
  return is_shown(chip, register_kind::pull_up) && is_shown(chip, register_kind::pull_down);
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
    const bool is_scanned = index / chip.part().columns() < chip.timing().rows;
    return is_scanned && cell.on && cell.scale > 0 &&
           (cell.pwm > 0 || (cell.engine != 0 && status.breath_enabled));
  });
}

bool breathes_with(const model::chip_core& chip, int engine, picoseconds time) {
  const model::chip_status& status = chip.status();
  return status.breath_enabled && status.scanning && chip.breathing_cells(engine) > 0 &&
         chip.breath_at(engine, time).phase != model::breath_phase::finished;
}

const model::pwm_mode& acting_pwm_mode(const model::chip_core& chip) {
  if (chip.status().sync == model::sync_role::slave) {
    const auto corner = static_cast<std::size_t>(chip.setup().corner);
    for (const model::part_info& part : model::all_parts()) {
      for (const model::pwm_mode& mode : part.pwm_modes) {
        if (mode.timings[corner] == chip.timing()) {
          return mode;
        }
      }
    }
  }
  return model::pwm_mode_of(chip.part(), chip.status().pwm_code);
}

model::scan_timing timing_in(const model::chip_core& chip, timing_corner corner) {
  model::scan_timing timing = acting_pwm_mode(chip).timings[static_cast<std::size_t>(corner)];
  timing.rows = chip.timing().rows;
  return timing;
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

model::register_block whole_span(const model::part_info& part, const model::register_block& block) {
  model::register_block span = block;
  for (const model::register_block& each : part.registers.blocks()) {
    if (each.kind == block.kind && each.page == block.page && each.name == block.name) {
      span.first = std::min(span.first, each.first);
      span.last = std::max(span.last, each.last);
    }
  }
  return span;
}

std::string address_of(const model::chip_core& chip, register_kind kind) {
  return chip.part().registers.place_of(kind).address_text();
}

std::string command_for(const model::chip_core& chip, register_kind kind) {
  const model::register_map& registers = chip.part().registers;
  return model::byte_text(registers.block(kind).key) + " to " + registers.place_of(kind).text();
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
