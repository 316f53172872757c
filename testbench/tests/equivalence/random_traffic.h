// Random use of a chip. Uniform bytes would never light an LED, so traffic is made of gestures,
// each what some driver, sound or not, might do.
#pragma once

#include <is31sim/types.h>

#include <cstdint>
#include <string>
#include <vector>

namespace is31sim::tests {

struct action {
  enum kind {
    write,           // `bytes`, the first being the pointer, `span` apart
    read,            // `number` bytes, `span` apart
    wait,            // for `span`
    wait_for_slot,   // until a slot starts, to the picosecond
    wait_for_event,  // until the chip changes by itself, if that is within `span`
    measure,         // waits `number` whole frames
    sdb,             // to `number`
    iicrst,
    fault,  // of LED `number`
    power_cycle,
  };
  kind what = wait;
  int chip = 0;
  int number = 0;
  picoseconds span{0};
  std::vector<std::uint8_t> bytes;
  led_fault new_fault = led_fault::none;
};

// One or two chips are first lit, then each seed gives a gesture. Dropping a seed changes no other
// gesture, so RapidCheck can shrink a failure.
std::vector<action> make_traffic(const std::vector<part>& chips, std::uint32_t setup_seed,
                                 const std::vector<std::uint32_t>& gesture_seeds);

// Shorter on a part that scans fast, since the reference pays for each tick.
picoseconds longest_wait(part id);

std::string to_string(const action& step);

}  // namespace is31sim::tests
