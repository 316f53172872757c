// What the demos' firmware knows of the board that it runs on.
#pragma once

#include <is31sim/driver.h>

#include "testbench/engine/simulation/simulation.h"

namespace is31sim::demos {

class simulated_pin final : public is31::output_pin {
 public:
  simulated_pin(simulation& sim, int chip, chip_pin pin) : sim_(sim), chip_(chip), pin_(pin) {}
  void set(bool high) override { sim_.apply(stimuli::set_pin{chip_, pin_, high}); }

 private:
  simulation& sim_;
  int chip_;
  chip_pin pin_;
};

// What a failed call could not send stays dirty, and a flush sends it.
template <typename Driver>
void resync(Driver& driver, is31::status outcome) {
  if (outcome != is31::status::ok) {
    driver.flush();
  }
}

// Throws text::input_error, naming the demo that fits, unless every chip has the map of `like`.
void require_register_map(const simulation& sim, part like);

// Checks that, and runs `program` on one chip after the other.
void run_on_each(simulation& sim, part like, void (*program)(simulation&, int chip));

inline bool is_fitted(const chip_spec& chip, int led) {
  return chip.led_colours.empty() || chip.led_colours[led] != empty_position;
}

}  // namespace is31sim::demos
