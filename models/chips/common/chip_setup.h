#pragma once

#include <is31sim/types.h>

#include <string>
#include <vector>

#include "models/chips/common/parts.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

// Everything that is fixed about one chip for a run.
struct chip_setup {
  part id{};
  int address = 0;
  std::string name;
  int index = 0;  // its place on the board, for observers' tables
  chip_config config;
  timing_corner corner = timing_corner::typical;
  current_corner current = current_corner::typical;
  std::vector<led_load> leds;  // by LED; empty for a full set at config's Vf

  // False for a capture that starts late. The chip is then taken as running, with GCC 255 and
  // every LED switched on, and its page and lock as unknown.
  bool from_power_on = true;
  int bus_index = 0;  // among the board's buses

  double rext_ohms() const { return config.rext_ohms.value_or(info(id).default_rext_ohms); }
  double full_scale_ma() const { return info(id).full_scale_ma(rext_ohms()); }  // typical
  double vcc_volts() const { return config.vcc_volts.value_or(5.0); }
  double vf_volts() const { return config.vf_volts.value_or(3.0); }
  double theta_ja() const { return config.theta_ja.value_or(info(id).theta_ja); }
  double junction_celsius(double power_mw) const {
    return config.ambient_celsius + theta_ja() * power_mw / 1000;
  }
};

}  // namespace is31sim::model
