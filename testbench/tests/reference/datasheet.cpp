#include "testbench/tests/reference/datasheet.h"

#include <array>
#include <cstdint>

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
bool is_3737(part id) { return id == part::is31fl3737 || id == part::is31fl3737b; }

}  // namespace

slot_timing timing_of(part id, int frequency_code, timing_corner corner) {
  if (id == part::is31fl3235a) {
    return {picoseconds{1'000'000'000'000 / (frequency_code == 1 ? 22'000 : 3'000)}, {}, {}};
  }
  const bool has_pfs = id == part::is31fl3733b || id == part::is31fl3737b;
  const scan_row& row = has_pfs ? scan_by_pfs[frequency_code > 4 ? 0 : frequency_code] : fixed_scan;
  const auto at = static_cast<std::size_t>(corner);
  const std::int64_t shortest_step_ps = 210'000'000'000 / 128;
  return {picoseconds{row.conducting[at] * 1000}, picoseconds{row.blanking[at] * 1000},
          picoseconds{shortest_step_ps * row.breath_thirds * row.conducting[at] /
                      (3 * row.conducting[0])}};
}

double full_scale_ma(part id, const chip_config& config, current_corner corner) {
  const double typical = id == part::is31fl3235a ? 76'050 / config.rext_ohms.value_or(3'300)
                                                 : 840'000 / config.rext_ohms.value_or(20'000);
  if (corner == current_corner::typical) {
    return typical;
  }
  const double tolerance = is_3733(id) ? 4.0 / 42 : is_3737(id) ? 3.0 / 42 : 0.095;
  return typical * (corner == current_corner::maximum ? 1 + tolerance : 1 - tolerance);
}

double quiescent_ma(part id, bool running, current_corner corner) {
  const bool worst = corner == current_corner::maximum;
  if (id == part::is32fl3738) {
    return running ? 2.17 : 0.003;
  }
  if (id == part::is31fl3235a) {
    return running ? 9 : worst ? 0.005 : 0.003;
  }
  if (running) {
    return worst ? 3 : 2;
  }
  return worst ? 0.005 : 0.002;
}

int row_count(part id) { return id == part::is31fl3235a ? 1 : 12; }
int column_count(part id) { return id == part::is31fl3235a ? 28 : 16; }
int sw_pin_count(part id) { return id == part::is31fl3235a ? 0 : sw_pin_at(id, 11) + 1; }
int cs_pin_count(part id) { return is_3737(id) ? 12 : cs_pin_at(id, column_count(id) - 1) + 1; }
int sw_pin_at(part id, int row) { return id == part::is32fl3738 ? row / 2 : row; }

int cs_pin_at(part id, int column) {
  if (is_3737(id)) {
    return column % 8 >= 6 ? -1 : column / 8 * 6 + column % 8;
  }
  return id == part::is32fl3738 ? column / 2 : column;
}

int led_in(part id, int row, int column) {
  const int cs = cs_pin_at(id, column);
  return cs < 0 ? -1 : sw_pin_at(id, row) * cs_pin_count(id) + cs;
}

}  // namespace is31sim::reference
