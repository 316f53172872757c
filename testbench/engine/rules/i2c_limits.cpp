#include "testbench/engine/rules/i2c_limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "testbench/support/text/units.h"

namespace is31sim::rules {
namespace {

using model::measured_timing;
using std::chrono::nanoseconds;

struct bus_mode {
  std::string_view name;
  double max_hz;
};
constexpr std::array<bus_mode, 2> bus_modes{{{"fast mode", 400e3}, {"fast mode plus", 1e6}}};

// The LED drivers' datasheets do not list standard mode, which every I2C device must also serve.
constexpr double standard_mode_hz = 100e3;
constexpr nanoseconds standard_mode_rise{1000};
constexpr nanoseconds fast_mode_rise{300};

// A shortest interval of the transaction, or else a longest edge time of the board.
struct limit {
  std::string_view symbol;
  std::string_view meaning;
  std::array<int, bus_modes.size()> nanoseconds_by_mode;
  picoseconds measured_timing::*interval;
  std::optional<picoseconds> edge_times::*edge;
  std::string_view fix;
};

constexpr std::array<limit, 9> limits{{
    {"tLOW",
     "the time that SCL is low",
     {1300, 500},
     &measured_timing::low,
     nullptr,
     "Lengthen the low half of the clock, or slow the clock down."},
    {"tHIGH",
     "the time that SCL is high",
     {700, 260},
     &measured_timing::high,
     nullptr,
     "Lengthen the high half of the clock, or slow the clock down."},
    {"tBUF",
     "the free time before a START",
     {1300, 500},
     &measured_timing::bus_free,
     nullptr,
     "Wait longer between a STOP and the next START."},
    {"tHD;STA",
     "the hold time of a START",
     {600, 260},
     &measured_timing::start_hold,
     nullptr,
     "Wait longer between pulling SDA low for a START and pulling SCL low."},
    {"tSU;STA",
     "the set-up time of a repeated START",
     {600, 260},
     &measured_timing::start_setup,
     nullptr,
     "Wait longer between releasing SCL and pulling SDA low for a repeated START."},
    {"tSU;STO",
     "the set-up time of a STOP",
     {600, 260},
     &measured_timing::stop_setup,
     nullptr,
     "Wait longer between releasing SCL and releasing SDA for a STOP."},
    {"tSU;DAT",
     "the set-up time of data",
     {100, 50},
     &measured_timing::data_setup,
     nullptr,
     "Change SDA earlier in the low half of the clock."},
    {"tR",
     "the rise time",
     {fast_mode_rise.count(), 120},
     nullptr,
     &edge_times::rise,
     "tR is 0.8473 x Rp x Cb."},
    {"tF",
     "the fall time",
     {300, 120},
     nullptr,
     &edge_times::fall,
     "Raise the drive strength of the controller's pins, or cut the bus capacitance."},
}};

// The measured value if it breaks the limit.
std::optional<picoseconds> breach(const limit& row, std::size_t mode, const measured_timing& timing,
                                  const edge_times& edges) {
  const picoseconds allowed = nanoseconds{row.nanoseconds_by_mode[mode]};
  if (row.edge != nullptr) {
    const std::optional<picoseconds>& edge = edges.*row.edge;
    return edge && *edge > allowed ? edge : std::nullopt;
  }
  const picoseconds interval = timing.*row.interval;
  return interval < allowed - timing.uncertainty ? std::optional{interval} : std::nullopt;
}

std::vector<broken_limit> broken_in(std::size_t mode, const measured_timing& timing,
                                    const edge_times& edges) {
  std::vector<broken_limit> broken;
  for (std::size_t index = 0; index < limits.size(); ++index) {
    const limit& row = limits[index];
    if (const auto measured = breach(row, mode, timing, edges)) {
      broken.push_back({static_cast<int>(index), row.symbol, row.meaning, row.fix,
                        bus_modes[mode].name, row.edge != nullptr, *measured,
                        nanoseconds{row.nanoseconds_by_mode[mode]},
                        !breach(row, 1 - mode, timing, edges)});
    }
  }
  return broken;
}

// Fewer limits broken is nearer; then, broken by less.
std::pair<std::size_t, double> distance(const std::vector<broken_limit>& broken) {
  double shares_missed = 0;
  for (const broken_limit& each : broken) {
    shares_missed +=
        std::abs(model::to_seconds(each.measured) / model::to_seconds(each.allowed) - 1);
  }
  return {broken.size(), shares_missed};
}

std::vector<broken_limit> broken_in_nearest_mode(const bus_limits& part,
                                                 const measured_timing& timing,
                                                 const edge_times& edges) {
  constexpr std::size_t fast = 0;
  constexpr std::size_t fast_plus = 1;
  if (part.max_hz < bus_modes[fast_plus].max_hz) {
    std::vector<broken_limit> broken = broken_in(fast, timing, edges);
    for (broken_limit& each : broken) {
      each.other_mode_allows_it = false;
      if (limits[each.index].interval == &measured_timing::high) {
        each.allowed = part.shortest_high.value_or(each.allowed);
      }
    }
    const auto is_met = [&](const broken_limit& each) {
      return !each.is_maximum && each.measured >= each.allowed - timing.uncertainty;
    };
    broken.erase(std::remove_if(broken.begin(), broken.end(), is_met), broken.end());
    return broken;
  }
  std::vector<broken_limit> in_plus = broken_in(fast_plus, timing, edges);
  if (in_plus.empty() || is_too_fast(timing, bus_modes[fast].max_hz)) {
    return in_plus;
  }
  std::vector<broken_limit> in_fast = broken_in(fast, timing, edges);
  return distance(in_fast) <= distance(in_plus) ? std::move(in_fast) : std::move(in_plus);
}

}  // namespace

bool is_too_fast(const measured_timing& timing, double limit_hz) {
  return timing.clock_period < picoseconds{std::llround(1e12 / limit_hz)} - timing.uncertainty;
}

std::optional<std::string> remark_on_slow_rise(std::optional<picoseconds> rise) {
  if (!rise || *rise <= fast_mode_rise || *rise > standard_mode_rise) {
    return std::nullopt;
  }
  return fmt::format(
      "The rise time of {} suits only I2C's standard mode, up to 100 kHz. The LED drivers' "
      "datasheets list no such mode, and ask for {} or less.",
      text::format_duration(*rise), text::format_duration(fast_mode_rise));
}

std::vector<broken_limit> broken_limits(const bus_limits& part, const measured_timing& timing,
                                        const edge_times& edges) {
  if (!edges.rise || *edges.rise <= fast_mode_rise || is_too_fast(timing, standard_mode_hz)) {
    return broken_in_nearest_mode(part, timing, edges);
  }
  const bool is_too_slow = *edges.rise > standard_mode_rise;
  std::vector<broken_limit> broken = broken_in_nearest_mode(
      part, timing, {is_too_slow ? *edges.rise : fast_mode_rise, edges.fall});
  for (broken_limit& each : broken) {
    if (is_too_slow && limits[each.index].edge == &edge_times::rise) {
      each.mode = "standard mode";
      each.allowed = standard_mode_rise;
    }
  }
  return broken;
}

}  // namespace is31sim::rules
