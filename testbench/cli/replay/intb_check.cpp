#include "testbench/cli/replay/intb_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "testbench/support/text/units.h"

namespace is31sim::replay {
namespace {

// A real chip's oscillator is not the model's, and what it times may have begun with the capture.
picoseconds time_to_meet(picoseconds fall) { return std::chrono::milliseconds{10} + fall / 2; }

}  // namespace

void intb_check::on_captured(bool level) {
  if (std::exchange(has_level_, true)) {
    falls_ += level ? 0 : 1;
    change(captured_, modelled_, !level);
  }
  captured_.is_low = !level;
}

void intb_check::on_modelled(int chip, bool level) {
  if (level) {
    chips_pulling_.erase(chip);
  } else if (std::count(wire_.chips.begin(), wire_.chips.end(), chip) != 0) {
    chips_pulling_.insert(chip);
  }
  change(modelled_, captured_, !chips_pulling_.empty());
}

void intb_check::change(side& changed, side& other, bool is_low) {
  judge();
  if (is_low && !changed.is_low) {
    if (!other.is_low && !other.unmet_fall && !changed.unmet_fall) {
      changed.unmet_fall = simulated_.now();
    }
    other.unmet_fall.reset();
  }
  changed.is_low = is_low;
}

void intb_check::judge() {
  for (side* each : {&captured_, &modelled_}) {
    const std::optional<picoseconds> fall = each->unmet_fall;
    if (!fall || simulated_.now() - *fall <= time_to_meet(*fall)) {
      continue;
    }
    each->unmet_fall.reset();
    // Before a capture that starts late, anything may have been set going.
    if (simulated_.settings().from_power_on) {
      const chip_spec& chip = simulated_.board().chips[wire_.chips[0]];
      const std::string when = text::format_duration(*fall);
      simulated_.report(
          "capture-mismatch", chip.address,
          each == &captured_
              ? fmt::format("In the capture INTB falls at {}; the model's stays high.", when)
              : fmt::format("The model's INTB falls at {}; in the capture it stays high.", when),
          chip.place.bus);
    }
  }
}

std::optional<std::string> intb_check::remark() const {
  if (falls_ == 0) {
    return std::nullopt;
  }
  return fmt::format("{} falls {} time{}{}.", wire_.label, falls_, falls_ == 1 ? "" : "s",
                     simulated_.settings().from_power_on
                         ? ""
                         : ", which only --from-power-on compares with the model");
}

}  // namespace is31sim::replay
