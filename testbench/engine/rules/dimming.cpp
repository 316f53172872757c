#include "testbench/engine/rules/dimming.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "testbench/support/text/safe_values.h"
#include "testbench/support/text/units.h"

namespace is31sim::rules {

void dimming::note_excess() {
  for (const model::chip_core* chip : chips_) {
    const model::chip_status& status = chip->status();
    if (status.scanning && status.gcc != 0) {
      lowest_gcc_ = std::min<int>(lowest_gcc_, status.gcc);
      highest_gcc_ = std::max<int>(highest_gcc_, status.gcc);
      any_lacks_gcc_ |= !chip->part().has(model::register_kind::global_current);
      any_breathed_ |= chip->is_breathing();
    }
  }
}

double dimming::idle_ma() const {
  double sum = 0;
  for (const model::chip_core* chip : chips_) {
    sum += chip->part().running_ma.in(chip->setup().current);
  }
  return sum;
}

std::string dimming::by_global_current(double share) const {
  const int most = static_cast<int>(lowest_gcc_ * share);
  if (any_lacks_gcc_ || most < 1) {
    return "";
  }
  return lowest_gcc_ == highest_gcc_
             ? fmt::format("lower the global current from {} to {}", lowest_gcc_, most)
             : fmt::format("multiply the global current by {:g}", text::rounded_down(share));
}

std::string dimming::by_rext(double share) const {
  std::set<double> fitted;
  for (const model::chip_core* chip : chips_) {
    if (chip->first_light()) {
      if (!chip->part().has(model::feature::rext_pin)) {
        return "";
      }
      fitted.insert(chip->setup().rext_ohms());
    }
  }
  return fitted.size() == 1
             ? fmt::format("raise REXT from {} to {}", text::format_ohms(*fitted.begin()),
                           text::format_ohms(text::e96_at_least(*fitted.begin() / share)))
             : fmt::format("multiply each REXT by {:g}", text::rounded_up(1 / share));
}

// An LED that breathes does not follow its PWM value.
std::string dimming::ways_to(double share) const {
  const int pwm = static_cast<int>(255 * share);
  const std::string by_pwm =
      any_breathed_ || pwm < 1 ? "" : fmt::format("scale the PWM values by {}/255", pwm);
  std::string ways;
  for (const std::string& way : {by_global_current(share), by_pwm, by_rext(share)}) {
    ways += way.empty() ? "" : way + ", or ";
  }
  return ways + "light fewer LEDs at once";
}

}  // namespace is31sim::rules
