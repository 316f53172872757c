// A board as a user describes it, by file, option, scenario or code.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/i2c/master_timing.h"

namespace is31sim {

inline constexpr std::size_t max_chips = 20;  // every address that the six parts can have

struct colour_spec {
  std::string name;
  std::optional<double> vf_volts;
  std::optional<std::uint32_t> rgb;  // 0xRRGGBB
};

inline constexpr int default_colour = -1;
inline constexpr int empty_position = -2;

struct chip_spec {
  part id = part::is31fl3733;
  int address = 0;
  std::string name;  // u1, u2... if empty
  chip_config config;
  std::string sync = "main";  // empty for no SYNC wire
  // The firmware's pin numbers or names; empty where it is not wired.
  std::string sdb_gpio, iicrst_gpio, intb_gpio;
  // By LED: an index into board_spec::colours, default_colour or empty_position. May be empty.
  std::vector<int> led_colours;
};

struct led_ref {
  int chip = 0;
  int led = 0;
};

struct pixel_spec {
  std::string label;
  double x = 0, y = 0;
  double width = 1, height = 1;
  std::vector<led_ref> leds;
};

struct bus_spec {
  std::optional<double> clock_hz;
  std::optional<double> pull_up_ohms, capacitance_farads;
  std::optional<picoseconds> rise_time, fall_time;
  model::timing_overrides timing;
  picoseconds overhead{0};         // the firmware's own time before each transaction
  std::vector<int> devices;        // other addresses that acknowledge; they read as FFh
  std::string scl_gpio, sda_gpio;  // for firmware that bit-bangs the bus
};

struct board_spec {
  std::vector<chip_spec> chips;
  bus_spec bus;
  std::vector<colour_spec> colours;
  std::vector<pixel_spec> pixels;
  std::optional<double> budget_ma;
  std::vector<std::string> allow;

  // These throw text::input_error, with no location, for an impossible or taken address, a taken
  // name, or a figure out of range. add_chip gives the default name.
  void add_chip(chip_spec chip);
  void add_device(int address);

  std::optional<int> find_chip(const std::string& name) const;  // in any letter case
};

}  // namespace is31sim
