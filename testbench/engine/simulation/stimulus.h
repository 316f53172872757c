// Everything other than a transaction that can be done to a board.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <optional>
#include <variant>

namespace is31sim {

enum class chip_pin { sdb, iicrst, intb };

namespace stimuli {

// `bus` is a number. With none, the clock is that of every bus, bytes are counted on all buses
// together, and it is the default bus that sticks.
struct set_clock {
  double hertz;
  std::optional<int> bus = {};
};
struct set_pin {
  int chip;
  chip_pin pin;  // SDB or IICRST
  bool level;
};
struct break_led {
  int chip;
  int led;
  led_fault fault;
};
struct lose_byte {
  std::int64_t nth;  // from now, from 1, addresses included
  std::optional<int> bus = {};
};
struct flip_bit {
  std::int64_t nth;  // as for lose_byte
  int bit;
  std::optional<int> bus = {};
};
struct stick_bus {
  picoseconds duration;
  std::optional<int> bus = {};
};
struct power_cycle {
  int chip;
};
struct go_absent {
  int chip;
  picoseconds duration;
};
struct reset_mcu {};  // see simulation::on_mcu_reset

}  // namespace stimuli

using stimulus = std::variant<stimuli::set_clock, stimuli::set_pin, stimuli::break_led,
                              stimuli::lose_byte, stimuli::stick_bus, stimuli::power_cycle,
                              stimuli::go_absent, stimuli::flip_bit, stimuli::reset_mcu>;

}  // namespace is31sim
