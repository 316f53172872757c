#include "testbench/tests/reference/datasheet.h"

#include <algorithm>
#include <array>

namespace is31sim::reference {
namespace {

// In nanoseconds, in the order of timing_corner: typical, fast, slow.
struct scan_row {
  std::array<std::int64_t, 3> conducting;
  std::array<std::int64_t, 3> blanking;
  std::int64_t breath_thirds;
};

constexpr scan_row fixed_scan = {{128'000, 115'000, 140'000}, {8'000, 7'200, 8'750}, 3};
constexpr std::array<scan_row, 5> scan_by_pfs = {{
    {{110'000, 90'000, 130'000}, {6'875, 6'140, 8'870}, 3},
    {{220'000, 180'000, 260'000}, {13'750, 12'280, 17'740}, 6},
    {{35'000, 30'000, 40'000}, {2'430, 2'080, 2'770}, 1},
    {{440'000, 360'000, 520'000}, {30'000, 24'500, 35'500}, 12},
    {{880'000, 720'000, 1'040'000}, {60'000, 49'000, 71'000}, 24},
}};

bool is_3733(part id) { return id == part::is31fl3733 || id == part::is31fl3733b; }
bool is_3736(part id) { return id == part::is31fl3736 || id == part::is31fl3736b; }
bool is_3737(part id) { return id == part::is31fl3737 || id == part::is31fl3737b; }
bool is_3236(part id) { return id == part::is31fl3236 || id == part::is31fl3236a; }

slot_timing matrix_timing(part id, int pfs, std::size_t corner) {
  const bool has_pfs =
      id == part::is31fl3733b || id == part::is31fl3737b || id == part::is31fl3736b;
  const scan_row& row = has_pfs ? scan_by_pfs[pfs > 4 ? 0 : pfs] : fixed_scan;
  const std::int64_t shortest_step_ps = 210'000'000'000 / 128;
  return {picoseconds{row.conducting[corner] * 1000}, picoseconds{row.blanking[corner] * 1000},
          picoseconds{shortest_step_ps * row.breath_thirds * row.conducting[corner] /
                      (3 * row.conducting[0])}};
}

slot_timing scaled_timing(int pfs, std::size_t corner) {
  constexpr std::array<scan_row, 4> table = {{
      {{32'000, 28'000, 37'000}, {2'000, 1'750, 2'320}, 0},
      {{256'000, 224'000, 296'000}, {16'000, 14'000, 18'500}, 0},
      {{512'000, 448'000, 592'000}, {32'000, 28'000, 37'000}, 0},
      {{1'024'000, 896'000, 1'184'000}, {64'000, 56'000, 74'000}, 0},
  }};
  const scan_row& row = table[pfs == 3 ? 1 : pfs == 7 ? 2 : pfs == 11 ? 3 : 0];
  const picoseconds non_overlap{row.blanking[corner] * 1000};
  return {picoseconds{row.conducting[corner] * 1000},
          non_overlap,
          {},
          non_overlap,
          non_overlap / 38,
          9};
}

int output_hertz(part id, int code) {
  if (id == part::is31fl3236a) {
    return code == 1 ? 21'600 : 2'900;
  }
  return code == 1 && id == part::is31fl3235a ? 22'000 : 3'000;
}

double typical_full_scale_ma(part id, const chip_config& config) {
  switch (design_of(id)) {
    case design::matrix:
      return 840'000 / config.rext_ohms.value_or(20'000);
    case design::outputs:
      return 76'050 / config.rext_ohms.value_or(3'300);
    case design::frames:
      return 10.5 * 64'700 / config.rext_ohms.value_or(20'000);
    case design::scaled:
      return 383'000 / config.rext_ohms.value_or(10'000);
    case design::tuned:
      break;
  }
  return 0.157 * 255;
}

// By power_state: running, software shutdown, hardware shutdown.
std::array<double, 3> supply_table(part id, bool worst) {
  const auto alike = [](double running, double down) { return std::array{running, down, down}; };
  switch (design_of(id)) {
    case design::outputs:
      return alike(9, worst ? 0.005 : 0.003);
    case design::frames:
      return {2.17, 0.23, worst ? 0.005 : 0.0005};
    case design::scaled:
      return worst ? alike(5.5, 0.003) : alike(4, 0.001);
    case design::tuned:
      return {2.1, 2.1, 0.0015};
    case design::matrix:
      break;
  }
  if (id == part::is32fl3738) {
    return alike(2.17, 0.003);
  }
  return worst ? alike(is_3736(id) ? 2 : 3, 0.005) : alike(is_3736(id) ? 1.3 : 2, 0.002);
}

}  // namespace

design design_of(part id) {
  if (id == part::is31fl3235a || is_3236(id)) {
    return design::outputs;
  }
  if (id == part::is31fl3741 || id == part::is31fl3741a) {
    return design::scaled;
  }
  if (id == part::is31fl3731) {
    return design::frames;
  }
  return id == part::snled27351 ? design::tuned : design::matrix;
}

slot_timing timing_of(part id, int frequency_code, timing_corner corner) {
  switch (design_of(id)) {
    case design::matrix:
      return matrix_timing(id, frequency_code, static_cast<std::size_t>(corner));
    case design::scaled:
      return scaled_timing(frequency_code, static_cast<std::size_t>(corner));
    case design::outputs:
      return {picoseconds{1'000'000'000'000 / output_hertz(id, frequency_code)}, {}, {}, {}, {}, 1};
    case design::frames:  // 1089 us / 10.5, and the rest of 106 us
      return {picoseconds{103'714'285}, picoseconds{15'000'000}, {}, picoseconds{2'285'715}, {}, 9};
    case design::tuned:
      break;
  }
  return {picoseconds{418'500'000 / 12}};
}

double full_scale_ma(part id, const chip_config& config, current_corner corner) {
  const double typical = typical_full_scale_ma(id, config);
  if (corner == current_corner::typical) {
    return typical;
  }
  const double tolerance = is_3733(id)                       ? 4.0 / 42
                           : is_3737(id) || is_3736(id)      ? 3.0 / 42
                           : design_of(id) == design::scaled ? 0.08
                                                             : 0.095;
  return typical * (corner == current_corner::maximum ? 1 + tolerance : 1 - tolerance);
}

double quiescent_ma(part id, power_state state, current_corner corner) {
  return supply_table(id, corner == current_corner::maximum)[static_cast<std::size_t>(state)];
}

bool has_iicrst(part id) { return design_of(id) == design::matrix && id != part::is32fl3738; }
bool is_deaf_with_sdb_low(part id) { return id == part::is31fl3731 || id == part::snled27351; }
bool sdb_resets_bus(part id) { return is_3236(id) || design_of(id) == design::scaled; }

int row_count(part id) { return timing_of(id, 0, timing_corner::typical).rows; }

int column_count(part id) {
  if (design_of(id) == design::outputs) {
    return is_3236(id) ? 36 : 28;
  }
  return design_of(id) == design::scaled ? 39 : 16;
}

int led_count(part id) {
  return id == part::is31fl3731 ? 144 : std::max(sw_pin_count(id), 1) * cs_pin_count(id);
}

int sw_pin_count(part id) {
  if (id == part::is31fl3731 || id == part::is32fl3738) {
    return id == part::is31fl3731 ? 18 : 6;
  }
  return design_of(id) == design::outputs ? 0 : row_count(id);
}

int cs_pin_count(part id) {
  if (is_3736(id) || id == part::is32fl3738) {
    return 8;
  }
  return id == part::is31fl3731 ? 18 : is_3737(id) ? 12 : column_count(id);
}

std::string sw_pin_name(part id, int pin) {
  if (id == part::is31fl3731) {
    return cs_pin_name(id, pin);
  }
  return (id == part::snled27351 ? "CB" : "SW") + std::to_string(pin + 1);
}

std::string cs_pin_name(part id, int pin) {
  if (id == part::is31fl3731) {
    return (pin < 9 ? "CA" : "CB") + std::to_string(pin % 9 + 1);
  }
  const char* const matrix_prefix = id == part::snled27351 ? "CA" : "CS";
  return (design_of(id) == design::outputs ? "OUT" : matrix_prefix) + std::to_string(pin + 1);
}

bool cs_pins_sink(part id) {
  return design_of(id) == design::outputs || design_of(id) == design::scaled;
}

std::uint64_t sw_pins_at(part id, int row) {
  if (id == part::is31fl3731) {
    return 0x201U << row;
  }
  return design_of(id) == design::outputs ? 0 : 1U << (id == part::is32fl3738 ? row / 2 : row);
}

int cs_pin_at(part id, int row, int column) {
  if (id == part::is31fl3731) {
    return column / 8 * 9 + column % 8 + (column % 8 >= row ? 1 : 0);
  }
  if (is_3737(id)) {
    return column % 8 >= 6 ? -1 : column / 8 * 6 + column % 8;
  }
  if (is_3736(id) && column % 2 == 1) {
    return -1;
  }
  return id == part::is32fl3738 || is_3736(id) ? column / 2 : column;
}

int led_in(part id, int row, int column) {
  if (id == part::is31fl3731) {
    return 16 * row + column;
  }
  const int cs = cs_pin_at(id, row, column);
  return cs < 0 ? -1 : (id == part::is32fl3738 ? row / 2 : row) * cs_pin_count(id) + cs;
}

}  // namespace is31sim::reference
