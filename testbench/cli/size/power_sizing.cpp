#include "testbench/cli/size/power_sizing.h"

#include <algorithm>
#include <cmath>

#include "testbench/engine/rules/thresholds.h"

namespace is31sim::sizing {
namespace {

using chip_setups = std::vector<model::chip_setup>;
using limit_kind = binding_limit::kind;

// Far past any resistor that would be fitted: the LEDs then draw next to nothing.
constexpr double largest_rext_ohms = 10e6;

bool has_rext(const model::chip_setup& chip) {
  return model::info(chip.id).has(model::feature::rext_pin);
}

// Below this, electrical-limit is reported. It judges typical currents.
double least_allowed_rext(model::chip_setup chip, const drive& level) {
  const model::part_info& part = model::info(chip.id);
  if (part.min_rext_ohms > 0) {
    return part.min_rext_ohms;
  }
  chip.current = current_corner::typical;
  return chip.rext_ohms() * measure_load(chip, level).pulse_ma / rules::highest_cell_ma(part);
}

class power_limits {
 public:
  explicit power_limits(std::optional<double> budget_ma) : budget_ma_(budget_ma) {}

  std::optional<binding_limit> broken_by_load(const chip_setups& chips, const drive& level) const {
    double total_ma = 0;
    std::optional<binding_limit> broken;
    for (const model::chip_setup& chip : chips) {
      const chip_load load = measure_load(chip, level);
      total_ma += load.average_ma;
      if (!broken && load.junction_celsius > model::info(chip.id).max_junction_celsius) {
        broken = {limit_kind::temperature, chip.index};
      }
    }
    return budget_ma_ && total_ma > *budget_ma_ ? binding_limit{limit_kind::budget} : broken;
  }

  std::optional<binding_limit> broken_by(const chip_setups& chips, const drive& level) const {
    for (const model::chip_setup& chip : chips) {
      if (has_rext(chip) && chip.rext_ohms() < least_allowed_rext(chip, level)) {
        return binding_limit{limit_kind::current, chip.index};
      }
    }
    return broken_by_load(chips, level);
  }

 private:
  std::optional<double> budget_ma_;
};

// A level of 0 lights nothing, and so is no answer.
fitting_level fit_level(const chip_setups& chips, const power_limits& limits, int drive::*setting) {
  fitting_level found;
  for (int low = 1, high = full_level; low <= high;) {
    drive level;
    const int tried = level.*setting = (low + high + 1) / 2;
    if (const auto broken = limits.broken_by(chips, level)) {
      found.limit = broken;
      high = tried - 1;
    } else {
      found.value = tried;
      low = tried + 1;
    }
  }
  return found;
}

// All REXTs are scaled by one factor, which keeps the chips' balance, but each stops at the least
// that its part allows.
std::vector<fitting_rext> fit_rext(const chip_setups& given, const power_limits& limits) {
  std::vector<double> least(given.size());
  for (const model::chip_setup& chip : given) {
    // A chip with no LED fitted has no least of its own.
    const double allowed = has_rext(chip) ? least_allowed_rext(chip, {}) : 0;
    least[chip.index] = allowed > 0 ? allowed : chip.rext_ohms();
  }
  const auto scaled_by = [&](double factor) {
    chip_setups chips = given;
    for (model::chip_setup& chip : chips) {
      if (has_rext(chip)) {
        chip.config.rext_ohms = std::ceil(std::clamp(factor * chip.rext_ohms(),
                                                     std::min(least[chip.index], largest_rext_ohms),
                                                     largest_rext_ohms));
      }
    }
    return chips;
  };

  double too_low = 1 / largest_rext_ohms;
  double enough = largest_rext_ohms;
  if (const auto broken = limits.broken_by_load(scaled_by(enough), {})) {
    return std::vector<fitting_rext>(given.size(), {std::nullopt, broken});
  }
  std::optional<binding_limit> binding = limits.broken_by_load(scaled_by(too_low), {});
  enough = binding ? enough : too_low;
  while (enough / too_low > 1 + 1e-6) {
    const double middle = std::sqrt(too_low * enough);
    const auto broken = limits.broken_by_load(scaled_by(middle), {});
    (broken ? too_low : enough) = middle;
    binding = broken ? broken : binding;
  }

  std::vector<fitting_rext> found(given.size());
  for (const model::chip_setup& chip : scaled_by(enough)) {
    if (has_rext(chip)) {
      const bool is_at_least = chip.rext_ohms() <= std::ceil(least[chip.index]);
      found[chip.index] = {chip.rext_ohms(),
                           is_at_least ? binding_limit{limit_kind::current, chip.index} : binding};
    }
  }
  return found;
}

double least_vcc(const model::chip_setup& chip) {
  const model::part_info& part = model::info(chip.id);
  double volts = part.min_vcc_volts;
  for (const model::led_load& led : chip.leds) {
    if (led.populated) {
      volts = std::max(volts, led.vf_volts + part.headroom_volts.in(chip.current));
    }
  }
  return volts;
}

}  // namespace

double power_sizing::average_ma() const {
  double sum = 0;
  for (const chip_load& load : loads) {
    sum += load.average_ma;
  }
  return sum;
}

double power_sizing::peak_ma() const {
  double sum = 0;
  for (const chip_load& load : loads) {
    sum += load.peak_ma;
  }
  return sum;
}

bool power_sizing::can_fit() const {
  const auto is_found = [](const fitting_rext& each) { return each.ohms.has_value(); };
  return gcc.value || pwm.value || std::any_of(rext.begin(), rext.end(), is_found);
}

power_sizing size_power(chip_setups chips, current_corner corner, std::optional<double> budget_ma) {
  const power_limits limits(budget_ma);
  power_sizing sized;
  for (model::chip_setup& chip : chips) {
    chip.current = corner;
    sized.loads.push_back(measure_load(chip, {}));
    sized.least_vcc_volts.push_back(least_vcc(chip));
  }
  sized.broken = limits.broken_by(chips, {});
  sized.rext = fit_rext(chips, limits);
  sized.gcc = fit_level(chips, limits, &drive::gcc);
  sized.pwm = fit_level(chips, limits, &drive::pwm);
  return sized;
}

}  // namespace is31sim::sizing
