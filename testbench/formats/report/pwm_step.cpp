#include "testbench/formats/report/pwm_step.h"

namespace is31sim::report {
namespace {

double step_at_duty(const model::chip_core& chip, double matrix_duty) {
  const double full_scale_ma = 1000 * chip.part().reference_volts / chip.setup().rext_ohms();
  const double share = chip.part().is_matrix() ? matrix_duty * chip.status().gcc / 256 : 1;
  return full_scale_ma * share / 256;
}

}  // namespace

double pwm_step_ma(const model::chip_core& chip) {
  const model::scan_timing& timing = chip.timing();
  const double duty =
      model::to_seconds(timing.on) / model::to_seconds(timing.slot() * model::matrix_rows);
  return step_at_duty(chip, duty) * chip.part().full_scale.in(chip.setup().current);
}

double nominal_pwm_step_ma(const model::chip_core& chip) { return step_at_duty(chip, 1 / 12.75); }

}  // namespace is31sim::report
