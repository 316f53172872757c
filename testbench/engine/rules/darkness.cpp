#include "testbench/engine/rules/darkness.h"

#include <algorithm>

#include "testbench/engine/rules/chip_queries.h"

namespace is31sim::rules {
namespace {

template <typename Test>
bool any_cell(const model::chip_core& chip, int led, Test holds) {
  const model::cell_list cells = model::cells_of(chip.part(), led);
  return std::any_of(cells.begin(), cells.end(), holds);
}

std::string why_chip_is_dark(const model::chip_core& chip) {
  const model::chip_status& status = chip.status();
  if (status.state == power_state::hardware_shutdown) {
    return "the chip is in hardware shutdown (SDB is low)";
  }
  if (status.state == power_state::software_shutdown) {
    return "the chip is in software shutdown (SSD is 0)";
  }
  if (!status.scanning) {
    return "the chip is a SYNC slave with no running master";
  }
  if (status.gcc == 0) {
    return "the global current (GCC) is 0";
  }
  return status.outputs_off ? "every output is turned off (" +
                                  address_of(chip, model::register_kind::global_off) + " is 1)"
                            : "";
}

std::string_view why_load_is_dark(const model::led_load& load) {
  if (!load.populated) {
    return "the board leaves the position empty";
  }
  if (load.fault == led_fault::open) {
    return "the LED is open";
  }
  return load.fault == led_fault::shorted ? "the LED is shorted" : "";
}

std::string why_engine_is_dark(const model::chip_core& chip, int engine, picoseconds time) {
  if (!chip.status().breath_enabled) {
    return "the PWM value is 0, and breathing is not enabled (B_EN is 0)";
  }
  return chip.breath_at(engine, time).phase == model::breath_phase::finished
             ? "the breath program has ended dark"
             : "the breath program is in the dark part of its cycle";
}

std::string why_cells_are_dark(const model::chip_core& chip, int led, picoseconds time) {
  if (std::string own = chip.why_cell_is_dark(model::cells_of(chip.part(), led).cells[0], time);
      !own.empty()) {
    return own;
  }
  const bool lit_once_updated = any_cell(chip, led, [&](int index) {
    const model::cell_settings buffered = chip.buffered_cell(index);
    return buffered.on && buffered.pwm > 0 && !(buffered == chip.cell(index));
  });
  if (lit_once_updated) {
    return "the settings are still buffered (" + address_of(chip, model::register_kind::update) +
           " was not written)";
  }
  if (!any_cell(chip, led, [&](int index) { return chip.cell(index).on; })) {
    return "the on/off bit is 0";
  }
  for (const int index : model::cells_of(chip.part(), led)) {
    const model::cell_settings cell = chip.cell(index);
    if (cell.on && cell.engine != 0) {
      return why_engine_is_dark(chip, cell.engine - 1, time);
    }
  }
  return any_cell(chip, led, [&](int index) { return chip.cell(index).pwm > 0; })
             ? "the cells that have a PWM value are switched off"
             : "the PWM value is 0";
}

}  // namespace

bool has_brightness(const model::chip_core& chip, int led) {
  return any_cell(chip, led, [&](int index) {
    const model::cell_settings cell = chip.cell(index);
    return cell.pwm > 0 || cell.engine != 0 || chip.buffered_cell(index).pwm > 0;
  });
}

std::string why_dark(const model::chip_core& chip, int led, picoseconds time) {
  std::string reason = why_chip_is_dark(chip);
  if (reason.empty()) {
    reason = why_load_is_dark(chip.load(led));
  }
  if (reason.empty() && chip.led_average_ma(led, time) <= 0) {
    reason = why_cells_are_dark(chip, led, time);
  }
  return reason;
}

}  // namespace is31sim::rules
