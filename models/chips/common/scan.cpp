#include "models/chips/common/scan.h"

namespace is31sim::model {
namespace {

// In the order of timing_corner: typical, fast, slow.
using corner_nanoseconds = std::array<std::int64_t, 3>;

struct timing_row {
  corner_nanoseconds on;
  corner_nanoseconds blanking;
  int breath_thirds;
  double nominal_hz;
};

constexpr timing_row fixed_timing{{128'000, 115'000, 140'000}, {8'000, 7'200, 8'750}, 3, 7.4e3};

constexpr std::array<timing_row, 5> pfs_timings{{
    {{110'000, 90'000, 130'000}, {6'875, 6'140, 8'870}, 3, 8.4e3},
    {{220'000, 180'000, 260'000}, {13'750, 12'280, 17'740}, 6, 4.2e3},
    {{35'000, 30'000, 40'000}, {2'430, 2'080, 2'770}, 1, 26.7e3},
    {{440'000, 360'000, 520'000}, {30'000, 24'500, 35'500}, 12, 2.1e3},
    {{880'000, 720'000, 1'040'000}, {60'000, 49'000, 71'000}, 24, 1.05e3},
}};

constexpr std::array<int, 2> direct_hz{3'000, 22'000};

constexpr picoseconds third_of_breath_tick = picoseconds{std::chrono::milliseconds{70}} / 128;

int acting_code(const part_info& part, int pwm_code) {
  return pwm_code >= 0 && pwm_code < pwm_code_count(part) ? pwm_code : 0;
}

const timing_row& timing_row_for(const part_info& part, int pwm_code) {
  return part.has_pfs ? pfs_timings[acting_code(part, pwm_code)] : fixed_timing;
}

}  // namespace

int pwm_code_count(const part_info& part) {
  if (!part.is_matrix()) {
    return direct_hz.size();
  }
  return part.has_pfs ? pfs_timings.size() : 1;
}

double nominal_pwm_hz(const part_info& part, int pwm_code) {
  return part.is_matrix() ? timing_row_for(part, pwm_code).nominal_hz
                          : direct_hz[acting_code(part, pwm_code)];
}

scan_timing timing_for(const part_info& part, int pwm_code, timing_corner corner) {
  if (!part.is_matrix()) {
    return {picoseconds{std::chrono::seconds{1}} / direct_hz[acting_code(part, pwm_code)], {}, {}};
  }
  const timing_row& row = timing_row_for(part, pwm_code);
  const auto column = static_cast<std::size_t>(corner);
  return {std::chrono::nanoseconds{row.on[column]}, std::chrono::nanoseconds{row.blanking[column]},
          third_of_breath_tick * row.breath_thirds * row.on[column] / row.on[0]};
}

scan_clock scan_clock::from(picoseconds time, int rows) const {
  if (time <= origin) {
    return *this;
  }
  const std::int64_t slots = (time - origin - picoseconds{1}) / timing.slot() + 1;
  return {origin + slots * timing.slot(), static_cast<int>((first_row + slots) % rows), timing};
}

int sw_pin_of(const part_info& part, int row) {
  return part.is_matrix() ? row * part.sw_pins / matrix_rows : -1;
}

int cs_pin_of(const part_info& part, int column) { return led_of(part, column).value_or(-1); }

}  // namespace is31sim::model
