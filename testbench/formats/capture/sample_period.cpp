#include "testbench/formats/capture/sample_period.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr long double ps_a_second = 1e12L;

// The decimal place to which times with this common divisor may have been rounded.
picoseconds last_place(picoseconds divisor) {
  picoseconds place{1};
  while (place < std::chrono::seconds{1} && divisor.count() != 0 &&
         (divisor % (place * 10)).count() == 0) {
    place *= 10;
  }
  return place;
}

bool lie_on_samples(const std::vector<picoseconds>& edges, double hertz, picoseconds place) {
  const long double period = ps_a_second / hertz;
  return std::all_of(edges.begin(), edges.end(), [&](picoseconds edge) {
    const long double since_first = (edge - edges.front()).count();
    return std::abs(since_first - std::round(since_first / period) * period) <
           0.99L * place.count();
  });
}

// At 24 MHz a sample lasts 41.67 ns, so times written in whole nanoseconds have no common divisor
// but 1 ns. Analysers' rates are round numbers: this is the lowest that explains every edge.
std::optional<double> rate_behind_rounding(const std::vector<picoseconds>& edges,
                                           picoseconds place) {
  constexpr std::size_t fewest_edges = 24;
  // On a coarser grid, a steady clock fits some rate by chance.
  if (edges.size() < fewest_edges || place > std::chrono::nanoseconds{1}) {
    return std::nullopt;
  }
  const long double highest_hz = std::min(1e9L, ps_a_second / 8 / place.count());
  for (int step = 1; step <= 1100; ++step) {
    const double hertz = step <= 100 ? step * 1e5 : (step - 90) * 1e6;
    if (hertz <= highest_hz && lie_on_samples(edges, hertz, place)) {
      return hertz;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> parse_sample_rate(std::string_view text) {
  std::string rate = text::lower_case(text::trim(text));
  if (text::ends_with(rate, "hz")) {
    rate.resize(rate.size() - 2);
  }
  const std::size_t prefix =
      rate.empty() ? std::string::npos : std::string_view("kmg").find(rate.back());
  int exponent = 0;
  if (prefix != std::string::npos) {
    exponent = 3 * static_cast<int>(prefix + 1);
    rate.pop_back();
  }
  const std::optional<decimal> hertz = parse_decimal(text::trim(rate), exponent);
  if (!hertz || hertz->whole < 1 || hertz->value() > ps_a_second) {
    return std::nullopt;
  }
  return static_cast<double>(hertz->value());
}

sample_period::sample_period(std::optional<double> stated_hz, const first_edges& edges)
    : resolution_(edges.resolution) {
  const std::vector<picoseconds>& times = edges.times;
  std::vector<picoseconds> gaps;
  for (std::size_t edge = 1; edge < times.size(); ++edge) {
    gaps.push_back(times[edge] - times[edge - 1]);
  }
  // The shortest comes first, as it lowers the bound in the fewest steps.
  std::sort(gaps.begin(), gaps.end());
  for (const picoseconds gap : gaps) {
    refine(gap, resolution_);
  }
  const picoseconds place = last_place(period_);
  if (stated_hz && lie_on_samples(times, *stated_hz, place)) {
    settle(*stated_hz);
    is_stated_ = true;
  } else if (const std::optional<double> hertz = rate_behind_rounding(times, place);
             hertz && ps_a_second / *hertz > period_.count() + 1) {
    settle(*hertz);
  }
  update_uncertainty();
}

picoseconds sample_period::period() const {
  return may_be_longer() ? picoseconds{std::llround(bound_ps_)} : period_;
}

void sample_period::update_uncertainty() {
  // Times written to so many significant digits grow coarser as they go.
  const picoseconds rounding = resolution_ > period_ ? std::max(rounding_, resolution_) : rounding_;
  uncertainty_ = may_be_longer() ? period() + resolution_ : period_ + rounding;
}

bool sample_period::may_be_longer() const {
  return !is_stated_ && bound_ps_ > static_cast<double>(period_.count()) +
                                        0.5 * static_cast<double>(resolution_.count()) + 1;
}

void sample_period::take_gap(picoseconds gap) {
  constexpr std::size_t most_gaps = 24;
  if (!settled_ && (period_.count() == 0 || (gap % period_).count() != 0)) {
    period_ = picoseconds{std::gcd(period_.count(), gap.count())};
  }
  const auto place = std::partition_point(
      gaps_.begin(), gaps_.end(), [&](const rounded_gap& each) { return each.length < gap; });
  if (gap.count() <= 0 ||
      (place == gaps_.end() ? gaps_.size() == most_gaps : place->length == gap)) {
    return;
  }
  if (gaps_.empty()) {
    bound_ps_ = static_cast<double>((gap + 2 * resolution_).count());
  }
  gaps_.insert(place, {gap, resolution_});
  gaps_.resize(std::min(gaps_.size(), most_gaps));
  lower_bound_to_fit();
}

// Each pass goes down to the next period that fits a gap. The bound holds wherever they stop.
void sample_period::lower_bound_to_fit() {
  constexpr int most_passes = 4096;
  for (bool has_moved = true; has_moved && passes_ < most_passes; passes_ += has_moved ? 1 : 0) {
    has_moved = false;
    for (const rounded_gap& gap : gaps_) {
      const auto length = static_cast<double>(gap.length.count());
      // A little more than the last place, for times that were rounded twice.
      const double error = 1.1 * static_cast<double>(gap.resolution.count());
      const double samples = std::max(std::ceil((length - error) / bound_ps_), 1.0);
      if (const double fitting = (length + error) / samples; fitting < bound_ps_) {
        bound_ps_ = fitting;
        has_moved = true;
      }
    }
  }
}

void sample_period::settle(double hertz) {
  const picoseconds divisor = period_;
  period_ = picoseconds{std::llround(ps_a_second / hertz)};
  if ((divisor % period_).count() != 0) {
    rounding_ = last_place(divisor);
  }
  settled_ = true;
}

}  // namespace is31sim::capture
