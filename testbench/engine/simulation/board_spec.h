// A board as a user describes it, by file, option, scenario or code.
#pragma once

#include <is31sim/i2c_device.h>
#include <is31sim/types.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/devices/device_parts.h"
#include "models/i2c/master_timing.h"
#include "models/i2c/transaction.h"

namespace is31sim {

using model::max_chips;
inline constexpr std::size_t max_buses = 64;
inline constexpr int highest_bus_number = 0xfffff;  // Linux's

struct switch_channel {
  int device = 0;  // the switch, in board_spec::devices
  int channel = 0;

  bool operator==(const switch_channel& other) const {
    return device == other.device && channel == other.channel;
  }
};

// Where a chip or a device is wired. Adding it to a board fills in `bus` and `behind`.
struct bus_place {
  std::optional<int> bus;  // its number
  std::string via;         // "mux.3"; empty for none
  std::optional<switch_channel> behind;
  bool names_its_bus = false;

  int bus_number() const { return bus.value_or(0); }
};

struct colour_spec {
  std::string name;
  std::optional<double> vf_volts;
  std::optional<std::uint32_t> rgb;  // 0xRRGGBB
};

inline constexpr int default_colour = -1;
inline constexpr int empty_position = -2;

struct chip_spec {
  part id{};
  int address = 0;
  std::string name;  // u1, u2... if empty
  bus_place place;
  chip_config config;
  std::string sync = "main";  // empty for no SYNC wire
  // The firmware's pin numbers or names; empty where it is not wired.
  std::string sdb_gpio, iicrst_gpio, intb_gpio;
  // By LED: an index into board_spec::colours, default_colour or empty_position. May be empty.
  std::vector<int> led_colours;
  // In place of the run's own.
  std::optional<timing_corner> corner;
  std::optional<current_corner> current;
};

// Anything on a bus but an LED driver. With neither a part nor a model, it ACKs and reads as FFh.
struct device_spec {
  const model::device_part* part = nullptr;
  i2c_device* users_model = nullptr;  // outlives the run
  int address = 0;
  std::string name;  // a part's is "mux" or "eeprom" if empty
  bus_place place;
  std::string image_file;  // an EEPROM's first contents, and where they came from
  std::vector<std::uint8_t> image;

  bool is_switch() const { return part != nullptr && part->is_switch(); }
  int address_span() const { return part != nullptr ? part->address_span() : 1; }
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
  int number = 0;
  std::optional<double> clock_hz;
  std::optional<double> pull_up_ohms, capacitance_farads;
  std::optional<picoseconds> rise_time, fall_time;
  model::timing_overrides timing;
  picoseconds overhead{0};  // the firmware's own time before each transaction

  std::string scl_gpio, sda_gpio;  // for firmware that bit-bangs the bus
};

struct board_spec {
  std::vector<chip_spec> chips;
  std::vector<device_spec> devices;
  // The keys of every bus that has none of its own. Its number is the bus of a chip that names
  // none.
  bus_spec bus;
  std::vector<bus_spec> own_buses;
  std::vector<colour_spec> colours;
  std::vector<pixel_spec> pixels;
  std::optional<double> budget_ma;
  std::vector<std::string> allow;

  // These throw text::input_error, with no location, for an impossible or taken address, a taken
  // name, an unknown switch or a figure out of range. They give the default names.
  void add_chip(chip_spec chip);
  void add_device(device_spec device);
  void add_device(int address);
  bus_spec& own_bus(int number);  // made, from `bus`, if it is new

  void change_every_bus(const std::function<void(bus_spec&)>& change);

  // Those with keys of their own and those that something is on, by number. Never empty.
  std::vector<bus_spec> buses() const;
  bool has_several_buses() const { return buses().size() > 1; }
  int default_bus() const;             // the number of the one for traffic that names none
  void require_bus(int number) const;  // throws if there are several, and this is none of them

  // In any letter case.
  std::optional<int> find_chip(const std::string& name) const;
  std::optional<int> find_device(const std::string& name) const;

  // Whether a chip or a device has this address on that bus, on any channel.
  bool uses_address(int bus_number, int address) const;
  // For people: "bus 2, mux.3". Empty on a board's only bus, outside any switch.
  std::string describe(const bus_place& place) const;
};

}  // namespace is31sim
