#include "testbench/formats/report/pwm_step.h"

namespace is31sim::report {
namespace {

double step_at_duty(const model::chip_core& chip, double duty) {
  const bool is_scaled = chip.part().has(model::register_kind::global_current);
  const double share = is_scaled ? duty * chip.status().gcc / 256 : duty;
  return chip.setup().full_scale_ma() * share / 256;
}

}  // namespace

double pwm_step_ma(const model::chip_core& chip) {
  const model::scan_timing& timing = chip.timing();
  const double duty = model::to_seconds(timing.on) / model::to_seconds(timing.frame());
  return step_at_duty(chip, duty) * chip.part().full_scale.in(chip.setup().current);
}

double nominal_pwm_step_ma(const model::chip_core& chip) {
  const double gain_from_fewer_rows = static_cast<double>(chip.part().rows()) / chip.timing().rows;
  return step_at_duty(chip, chip.part().nominal_duty * gain_from_fewer_rows);
}

}  // namespace is31sim::report
