// The vocabulary shared by the chip models and the testbench. Needs no SystemC.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace is31sim {

// Simulated time. Every std::chrono duration of whole nanoseconds or more converts to it.
using picoseconds = std::chrono::duration<std::int64_t, std::pico>;

enum class part {
  is31fl3733,
  is31fl3733b,
  is31fl3737,
  is31fl3737b,
  is32fl3738,
  is31fl3235a,
  is31fl3736,
  is31fl3736b,
  is31fl3236,
  is31fl3236a,
  is31fl3731,
  is31fl3741,
  is31fl3741a,
  snled27351,
};

// The datasheets' limits for the oscillator, and for currents.
enum class timing_corner { typical, fast, slow };
enum class current_corner { typical, minimum, maximum };

enum class power_state { running, software_shutdown, hardware_shutdown };
enum class led_fault { none, open, shorted };

// What surrounds one chip, and the behaviours that no datasheet settles.
struct chip_config {
  std::optional<double> rext_ohms;  // the part's usual value by default
  std::optional<double> vcc_volts;  // 5 by default
  std::optional<double> vf_volts;   // 3 by default
  std::optional<double> theta_ja;   // degrees C a watt; the part's default package by default
  double ambient_celsius = 25;
  bool reset_clears_page = false;
  picoseconds reset_time{0};        // the chip answers nothing for this long after a reset
  bool readback = false;            // reads that the datasheet does not promise give the register
  bool frames_start_random = true;  // else a part's frames power up as 0
  picoseconds wake_time{0};  // a part that can sleep answers nothing for this long as it wakes
};

// An average current is the mean over one scan frame if the present settings were held.
struct supply_current {
  double final_ma = 0;  // the present average current
  double mean_ma = 0;   // over the run so far
  double max_ma = 0;    // the highest average current so far
  double peak_ma = 0;   // the highest instantaneous value so far
};

}  // namespace is31sim
