// A chip's state, decoded, so that no observer has to know a register's bits.
#pragma once

#include <is31sim/types.h>

#include <array>
#include <cstdint>
#include <optional>

#include "models/chips/common/capacity.h"
#include "models/i2c/time.h"

namespace is31sim::model {

enum class sync_role : std::uint8_t { off, master, slave };

struct detection_status {
  enum class stage : std::uint8_t { never_run, waiting_for_scan, running, finished };
  stage progress = stage::never_run;
  picoseconds requested{0};  // the last 0-to-1 edge of OSD
  picoseconds began{0};      // when its two frames began
  picoseconds ready = never;
  std::uint8_t gcc = 0;  // at that edge
};

inline constexpr std::uint8_t no_global_current = 255;

// Fields that a part lacks keep these values.
struct chip_status {
  power_state state = power_state::software_shutdown;
  bool sdb = true;
  bool iicrst = false;
  bool intb = true;
  bool enabled = false;   // SSD
  bool scanning = false;  // running, and with a clock
  int page = 0;
  bool unlocked = false;
  std::uint8_t gcc = 0;  // always no_global_current on a part without one
  int pwm_code = 0;      // the one that acts
  sync_role sync = sync_role::off;
  bool breath_enabled = false;  // B_EN
  bool detect_bit = false;      // OSD
  detection_status detection;
  std::uint8_t interrupt_enable = 0;
  std::uint8_t interrupt_flags = 0;
  int pull_up_code = 0;
  int pull_down_code = 0;
  bool outputs_off = false;        // by the global_off register
  int rows_left_out = 0;           // of the scan, from the last row back
  bool row_pins_off = false;       // the cells' pins are driven alone
  bool asleep = false;             // in software shutdown, until the bus stirs
  std::uint8_t frames_in_use = 0;  // a bit for the frame on show, or for each that is played
  bool wants_audio = false;        // a mode that follows the audio input, which is not modelled
};

// A cell's current counts in part_info::scale_steps. Twelfths make 1/2, 1/3 and 1/4 whole.
inline constexpr int usual_scale_steps = 12;

// One cell's registers. Where they are buffered, these have reached the outputs.
struct cell_settings {
  std::uint8_t pwm = 0;
  bool on = false;
  std::uint8_t engine = 0;  // 0 for PWM, else from 1; acts only with B_EN
  std::uint8_t scale = usual_scale_steps;
  bool is_undefined = false;  // its light depends on a register that has its power-on garbage

  bool operator==(const cell_settings& other) const {
    return pwm == other.pwm && on == other.on && engine == other.engine && scale == other.scale;
  }
};

// What is soldered to one position.
struct led_load {
  double vf_volts = 0;
  bool populated = true;  // an empty position acts as an open LED
  led_fault fault = led_fault::none;
};

// Supply figures that hold while settings and breath levels do.
struct supply_level {
  double average_ma = 0;
  double power_mw = 0;      // dissipated in the chip
  double quiescent_ma = 0;  // running or shutdown current; part of the average current

  void add(const supply_level& other) {
    average_ma += other.average_ma;
    power_mw += other.power_mw;
    quiescent_ma += other.quiescent_ma;
  }
};

// The LEDs' highest current in each row's slot: at its start, unless the pulses are staggered.
using row_currents = std::array<double, max_rows>;

}  // namespace is31sim::model
