#include "testbench/engine/simulation/run_result.h"

#include <algorithm>

#include "testbench/engine/rules/darkness.h"

namespace is31sim {
namespace {

led_result describe_led(const model::chip_core& chip, int led) {
  led_result result;
  result.name = model::led_name(chip.part(), led);
  result.final_ma = chip.led_average_ma(led, chip.now());
  result.mean_ma = chip.led_mean_ma(led);
  result.has_brightness = rules::has_brightness(chip, led);
  result.why_dark = rules::why_dark(chip, led, chip.now());

  const model::cell_list cells = model::cells_of(chip.part(), led);
  for (const int index : cells) {
    const model::cell_settings cell = chip.cell(index);
    result.pwm += cell.pwm;
    if (cell.on && cell.engine != 0 && chip.is_breathing()) {
      result.breathing |=
          chip.breath_at(cell.engine - 1, chip.now()).phase != model::breath_phase::finished;
    }
  }
  result.pwm /= cells.count;
  return result;
}

}  // namespace

chip_result describe_chip(const model::chip_core& chip) {
  chip_result result;
  result.state = chip.status().state;
  result.supply = chip.supply();
  result.final_power_mw = chip.supply_at(chip.now()).power_mw;
  result.final_junction_c = chip.setup().junction_celsius(result.final_power_mw);
  result.max_junction_c = chip.setup().junction_celsius(chip.max_power_mw());
  result.pwm_hz = model::nominal_pwm_hz(chip.part(), chip.status().pwm_code);
  for (int led = 0; led < chip.part().led_count(); ++led) {
    result.leds.push_back(describe_led(chip, led));
  }
  return result;
}

void run_result::judge() {
  passed = ending != run_ending::program_failed && ending != run_ending::interrupted &&
           std::none_of(findings.begin(), findings.end(),
                        [](const finding_result& found) { return found.fails; }) &&
           expectations.failure_count() == 0;
}

}  // namespace is31sim
