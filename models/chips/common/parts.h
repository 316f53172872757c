// Each part as a row of datasheet figures, and where its LEDs sit among the core's cells.
#pragma once

#include <is31sim/types.h>

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace is31sim::model {

inline constexpr int matrix_rows = 12;
inline constexpr int matrix_columns = 16;
inline constexpr int direct_outputs = 28;
inline constexpr int max_cells = matrix_rows * matrix_columns;
inline constexpr int max_columns = direct_outputs;
inline constexpr int engine_count = 3;
inline constexpr double max_junction_celsius = 125;
inline constexpr double min_vcc_volts = 2.7;
inline constexpr double max_vcc_volts = 5.5;

enum class led_layout {
  full_matrix,    // an LED in every cell
  gapped_matrix,  // columns 6, 7, 14 and 15 are not bonded out
  quad_matrix,    // four cells an LED
  direct,         // one row of current sinks, not scanned
};

// A figure and its datasheet limits. Where none is given, it is the typical value.
struct spread {
  double minimum, typical, maximum;
  double in(current_corner corner) const;
  bool has_maximum() const { return maximum != typical; }
};

struct part_info {
  part id;
  std::string_view name;  // "IS31FL3733B"
  led_layout layout;
  int sw_pins;  // 0 on the 3235A
  int cs_pins;  // the OUT pins on the 3235A
  bool has_pfs;
  bool has_iicrst;
  double max_bus_hz;
  double default_rext_ohms;
  double min_rext_ohms;    // 0 where the datasheet gives none
  double reference_volts;  // full scale = this / REXT
  spread full_scale;       // relative to the typical value
  spread running_ma;
  spread shutdown_ma;
  spread headroom_volts;
  double theta_ja;
  std::array<double, 8> pull_up_kilohms;  // by register code; 0 is none
  std::array<double, 8> pull_down_kilohms;

  bool is_matrix() const { return layout != led_layout::direct; }
  int rows() const { return is_matrix() ? matrix_rows : 1; }
  int columns() const { return is_matrix() ? matrix_columns : direct_outputs; }
  int led_count() const { return is_matrix() ? sw_pins * cs_pins : cs_pins; }
};

const std::array<part_info, 6>& all_parts();
const part_info& info(part id);

// Takes "IS31FL3733B" or "3733b", in any letter case. Null if there is no such part.
const part_info* find_part(std::string_view name);

struct address_option {
  int address;
  std::string wiring;  // "ADDR2=GND ADDR1=VCC"
};
std::vector<address_option> address_options(const part_info& part);

// Empty if the part's pins can give `address`; else why not, with the possible ones.
std::string address_problem(const part_info& part, int address);

// LEDs are numbered from 0, along SW1 first: (sw - 1) * cs_pins + cs - 1, or out - 1.
// Cells are numbered row * columns() + column.
struct cell_list {
  std::array<int, 4> cells;
  int count;
  const int* begin() const { return cells.data(); }
  const int* end() const { return cells.data() + count; }
};
cell_list cells_of(const part_info& part, int led);
std::optional<int> led_of(const part_info& part, int cell);

// From pin numbers that start at 1. A 3235A's outputs are sw 1. Empty if out of range.
std::optional<int> led_at(const part_info& part, int sw, int cs);
std::string led_name(const part_info& part, int led);  // "SW3.CS5", "OUT4"

}  // namespace is31sim::model
