// What a board draws at full, and the REXT, GCC or PWM value that brings it within its limits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "testbench/cli/size/full_load.h"

namespace is31sim::sizing {

struct binding_limit {
  enum class kind { budget, temperature, current };  // the last is the datasheet's range
  kind what = kind::budget;
  int chip = 0;  // for all but the budget
};

// The highest setting that fits. With none, `limit` is what even the lowest breaks.
struct fitting_level {
  std::optional<int> value;
  std::optional<binding_limit> limit;  // none if the highest fits
};

struct fitting_rext {
  std::optional<double> ohms;  // none for a part with no REXT, or if no value fits
  std::optional<binding_limit> limit;
};

// At one of the datasheets' corners for currents.
struct power_sizing {
  std::vector<chip_load> loads;  // these three are by chip
  std::vector<double> least_vcc_volts;
  std::vector<fitting_rext> rext;
  fitting_level gcc;
  fitting_level pwm;
  std::optional<binding_limit> broken;  // by the board as it is given

  double average_ma() const;
  double peak_ma() const;  // with the chips' peaks together
  bool can_fit() const;
};

power_sizing size_power(std::vector<model::chip_setup> chips, current_corner corner,
                        std::optional<double> budget_ma);

}  // namespace is31sim::sizing
