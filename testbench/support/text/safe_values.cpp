#include "testbench/support/text/safe_values.h"

#include <cmath>

namespace is31sim::text {
namespace {

// So that 20000.000000000004 is not taken for more than 20 k.
constexpr double arithmetic_noise = 1e-9;

double third_digit_of(double value) { return std::pow(10, std::floor(std::log10(value)) - 2); }

}  // namespace

double rounded_up(double value) {
  const double step = third_digit_of(value);
  return std::ceil(value / step - arithmetic_noise) * step;
}

double rounded_down(double value) {
  const double step = third_digit_of(value);
  return std::floor(value / step + arithmetic_noise) * step;
}

double e96_at_least(double ohms) {
  const double step = third_digit_of(ohms);
  for (int index = 0;; ++index) {
    const double digits = std::round(100 * std::pow(10, index / 96.0));
    if (digits >= ohms / step - arithmetic_noise) {
      return digits * step;
    }
  }
}

}  // namespace is31sim::text
