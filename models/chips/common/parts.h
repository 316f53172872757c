// What a part says about itself. Each folder of models/chips/ fills this in for its own parts, and
// all other code asks it.
#pragma once

#include <is31sim/types.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/chips/common/led_grid.h"
#include "models/chips/common/output_pins.h"
#include "models/chips/common/registers.h"
#include "models/chips/common/scan.h"
#include "models/chips/common/status.h"

namespace is31sim::model {

class chip_core;
class traffic_matcher;
struct chip_setup;

// What the register map does not already show: for the rest, ask for a register_kind.
enum class feature : std::uint8_t {
  readable,
  cell_scaling,  // a cell's current can be set apart from its PWM
  rext_pin,
  sync_pin,
  intb_pin,
  iicrst_pin,
  fewer_rows,  // the scan can leave rows out
  frames,      // pages of pictures, which it can play, fade and blink by itself
  sleep,
  deaf_while_sdb_low,
  sdb_resets_bus,  // its rising edge ends a transaction
};

// A figure and its datasheet limits. Where none is given, it is the typical value.
struct spread {
  double minimum = 0, typical = 0, maximum = 0;

  static constexpr spread typical_only(double value) { return {value, value, value}; }
  double in(current_corner corner) const;
  bool has_maximum() const { return maximum != typical; }
};

// Tied to GND, SCL, SDA or VCC, it adds 0, 1, 2 or 3 steps to the address.
struct address_pin {
  std::string_view name;
  int step = 1;
};

struct pwm_mode {
  double nominal_hz = 0;               // as the datasheet names it
  std::array<scan_timing, 3> timings;  // by timing_corner
  bool needs_off_time = false;         // a breath program may not have an off time of 0
};

// Open and short detection.
struct detection_info {
  int frames = 0;
  std::uint8_t gcc = 0;              // the global current at which the results hold
  std::string_view trigger = "OSD";  // what starts it when it is set
};

// Settings that a finding may ask for, as sentences in the datasheet's terms. One is empty where
// the part has no such setting.
struct how_to_set {
  std::string_view running;
  std::string_view fastest_pwm;
  std::string_view pull_resistors;
  std::string_view sync_master;                 // only the bits and their value
  std::string_view only_bonded_cells;           // where some cells have no LED
  std::string_view detection;                   // only the steps before the wait
  std::string_view switch_name = "on/off bit";  // what keeps an LED dark while it is 0
  std::string (*led_on)(const part_info& part, int led) = nullptr;
};

// The code that the parts of one register map share.
struct chip_family {
  std::unique_ptr<chip_core> (*make_core)(const chip_setup& setup);
  std::unique_ptr<traffic_matcher> (*make_matcher)();
};

template <typename Core, typename Matcher>
inline constexpr chip_family family_of{
    [](const chip_setup& setup) -> std::unique_ptr<chip_core> {
      return std::make_unique<Core>(setup);
    },
    []() -> std::unique_ptr<traffic_matcher> { return std::make_unique<Matcher>(); }};

// The cells of one LED.
struct cell_list {
  std::array<int, 4> cells;
  int count;
  const int* begin() const { return cells.data(); }
  const int* end() const { return cells.data() + count; }
};

struct part_info {
  part id{};
  std::string_view name;
  std::string_view number;                    // the name without its maker's prefix
  std::vector<std::string_view> other_names;  // that it is sold under
  std::string_view caveat;                    // what every summary must say of it, if anything
  const chip_family* family = nullptr;
  std::uint32_t features = 0;  // a bit for each

  int base_address = 0;
  std::vector<address_pin> address_pins;  // the most significant first
  register_map registers;

  // A cell is one current source in one slot of the scan: number row * cell_columns + column.
  int cell_rows = 1;
  int cell_columns = 0;
  led_grid leds;
  std::vector<cell_list> cells_by_led;
  std::vector<std::optional<int>> led_by_cell;
  output_pins pins;

  std::vector<pwm_mode> pwm_modes;  // by chip_status::pwm_code
  double nominal_duty = 1;          // the datasheet's share of the time that a row is on
  int scale_steps = usual_scale_steps;
  int engine_count = 0;
  detection_info detection;
  std::vector<double> pull_up_kilohms;  // by register code; 0 is none
  std::vector<double> pull_down_kilohms;

  double reference_volts = 0;  // full scale = this / REXT
  double default_rext_ohms = 0;
  double min_rext_ohms = 0;        // 0 where the datasheet gives none
  double fixed_full_scale_ma = 0;  // for a part with no REXT
  spread full_scale;               // relative to the typical value
  spread running_ma;
  spread shutdown_ma;
  std::optional<spread> hardware_shutdown_ma;  // also asleep; where it differs
  spread headroom_volts;
  double theta_ja = 0;
  double max_junction_celsius = 0;
  double min_vcc_volts = 0;
  double max_vcc_volts = 0;
  double max_bus_hz = 0;

  how_to_set how_to;

  void add(std::initializer_list<feature> more);
  // Call once the cell rows and columns are set. `cells` gives those of one LED, counted from 0.
  void place_leds(const led_grid& grid, cell_list (*cells)(int row, int column));
  // Sets the cells, LEDs and pins of a matrix with one cell at each crossing of two groups of pins.
  void wire_matrix(const led_axis& row_pins, const led_axis& column_pins);

  bool has(feature wanted) const { return (features >> static_cast<unsigned>(wanted) & 1U) != 0; }
  bool has(register_kind wanted) const { return registers.has(wanted); }
  int rows() const { return cell_rows; }
  int columns() const { return cell_columns; }
  int cell_count() const { return cell_rows * cell_columns; }
  int led_count() const { return leds.count(); }
  double full_scale_ma(double rext_ohms) const {
    return has(feature::rext_pin) ? 1000 * reference_volts / rext_ohms : fixed_full_scale_ma;
  }
};

// The list of parts, in the order of `enum class part`.
const std::vector<part_info>& all_parts();
const part_info& info(part id);

// By any of its names or its number, in any letter case. Null if there is no such part.
const part_info* find_part(std::string_view name);

// A chip as users write it, PART@ADDRESS, for help and error texts.
std::string example_chip();

double highest_vcc_volts();  // of any part

struct address_option {
  int address;
  std::string wiring;  // "ADDR2=GND ADDR1=VCC"
};
std::vector<address_option> address_options(const part_info& part);

// Empty if the part's pins can give `address`; else why not, with the possible ones.
std::string address_problem(const part_info& part, int address);

inline cell_list cells_of(const part_info& part, int led) { return part.cells_by_led[led]; }
inline std::optional<int> led_of(const part_info& part, int cell) {
  return cell >= 0 && cell < part.cell_count() ? part.led_by_cell[cell] : std::nullopt;
}

// Rows and columns count from 1 here. Empty if out of range.
inline std::optional<int> led_at(const part_info& part, int row, int column) {
  return part.leds.at(row, column);
}
inline std::string led_name(const part_info& part, int led) { return part.leds.name(led); }

// A code that the part lacks acts as 0.
const pwm_mode& pwm_mode_of(const part_info& part, int pwm_code);
inline scan_timing timing_for(const part_info& part, int pwm_code, timing_corner corner) {
  return pwm_mode_of(part, pwm_code).timings[static_cast<std::size_t>(corner)];
}
inline double nominal_pwm_hz(const part_info& part, int pwm_code) {
  return pwm_mode_of(part, pwm_code).nominal_hz;
}

}  // namespace is31sim::model
