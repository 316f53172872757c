// A chip's state, decoded, so that no observer has to know a register's bits.
#pragma once

#include <is31sim/types.h>

#include <array>
#include <cstdint>
#include <optional>

#include "models/chips/common/parts.h"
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
  std::uint8_t gcc = 0;  // always 255 on the 3235A, where it scales nothing
  int pwm_code = 0;      // the one that acts
  sync_role sync = sync_role::off;
  bool breath_enabled = false;  // B_EN
  bool detect_bit = false;      // OSD
  detection_status detection;
  std::uint8_t interrupt_enable = 0;  // F0h
  std::uint8_t interrupt_flags = 0;   // F1h
  int pull_up_code = 0;
  int pull_down_code = 0;
  bool outputs_off = false;  // the 3235A's 4Ah
};

// One cell's registers. On the 3235A these are the ones that have reached the outputs.
struct cell_settings {
  std::uint8_t pwm = 0;
  bool on = false;
  std::uint8_t engine = 0;   // 0 for PWM, else 1 to 3; acts only with B_EN
  std::uint8_t divisor = 1;  // the 3235A's current scale: 1 to 4

  bool operator==(const cell_settings& other) const {
    return pwm == other.pwm && on == other.on && engine == other.engine && divisor == other.divisor;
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
  std::array<double, matrix_rows> row_ma{};  // the LEDs' current at the start of each row's slot
};

}  // namespace is31sim::model
