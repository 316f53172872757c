#include <fmt/format.h>

#include <cmath>
#include <initializer_list>

#include "testbench/support/text/units.h"

namespace is31sim::text {
namespace {

struct scale {
  double size;
  std::string_view name;
};

// `scales` go from the smallest to the largest.
std::string format_rounded(double value, std::initializer_list<scale> scales) {
  const scale* chosen = scales.begin();
  for (const scale& each : scales) {
    // What rounds up to a unit is given in it: 1 ms, never 1000 µs.
    if (std::abs(value) >= each.size * (1 - 5e-5)) {
      chosen = &each;
    }
  }
  const double figure = value / chosen->size;
  return std::abs(figure) < 9999.5 ? fmt::format("{:.4g} {}", figure, chosen->name)
                                   : fmt::format("{:.0f} {}", figure, chosen->name);
}

std::string format_exact(double value, std::initializer_list<scale> scales) {
  const scale* chosen = scales.begin();
  for (const scale& each : scales) {
    if (value >= each.size && std::fmod(value, each.size / 10) == 0) {
      chosen = &each;
    }
  }
  return fmt::format("{}{}", value / chosen->size, chosen->name);
}

}  // namespace

std::string format_duration(picoseconds time) {
  if (time.count() == 0) {
    return "0 s";
  }
  return format_rounded(static_cast<double>(time.count()), {{1, "ps"},
                                                            {1e3, "ns"},
                                                            {1e6, "µs"},
                                                            {1e9, "ms"},
                                                            {1e12, "s"},
                                                            {3600e12, "h"},
                                                            {86400e12, "days"}});
}

std::string format_hertz(double hertz) {
  return format_rounded(hertz, {{1, "Hz"}, {1e3, "kHz"}, {1e6, "MHz"}, {1e9, "GHz"}});
}

std::string format_milliamps(double milliamps) {
  return milliamps == 0 ? "0 mA" : format_rounded(milliamps, {{1e-3, "µA"}, {1, "mA"}});
}

std::string format_ohms(double ohms) {
  return format_rounded(ohms, {{1, "Ω"}, {1e3, "kΩ"}, {1e6, "MΩ"}});
}

std::string format_exact_duration(picoseconds time) {
  std::int64_t count = time.count();
  if (count % 1000 != 0) {
    return fmt::format("{}.{:03}ns", count / 1000, count % 1000);
  }
  for (const char* name : {"ns", "us", "ms"}) {
    count /= 1000;
    if (count % 1000 != 0) {
      return fmt::format("{}{}", count, name);
    }
  }
  return fmt::format("{}s", count / 1000);
}

std::string format_exact_hertz(double hertz) {
  return format_exact(hertz, {{1, "Hz"}, {1e3, "kHz"}, {1e6, "MHz"}});
}

std::string format_exact_ohms(double ohms) { return format_exact(ohms, {{1, "R"}, {1e3, "k"}}); }

}  // namespace is31sim::text
