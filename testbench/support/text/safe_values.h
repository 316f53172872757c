// Values to give people as limits: rounded to the safe side, or to a resistor that can be bought.
#pragma once

namespace is31sim::text {

// To three significant digits. All of these take a value above 0.
double rounded_up(double value);
double rounded_down(double value);

// The least value of the E96 series (1 %) that is not below `ohms`.
double e96_at_least(double ohms);

}  // namespace is31sim::text
