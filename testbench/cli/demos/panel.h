// Firmware knows its part when it is compiled. A demo learns it from the board, so a panel hides
// which of the matrix drivers it holds.
#pragma once

#include <is31sim/driver.h>

#include <functional>
#include <memory>
#include <vector>

#include "testbench/cli/demos/wiring.h"
#include "testbench/engine/simulation/simulation.h"

namespace is31sim::demos {

struct led_position {
  int sw;
  int cs;
};

// Positions that the board leaves empty are never drawn to, and never count as faulty.
class panel {
 public:
  virtual ~panel() = default;

  virtual int index() const = 0;  // on the board
  virtual int sw_count() const = 0;
  virtual int cs_count() const = 0;
  virtual const std::vector<led_position>& leds() const = 0;

  virtual is31::matrix_chip& driver() = 0;
  virtual void set_led(led_position led, int pwm) = 0;
  virtual void set_engine(led_position led, is31::engine which) = 0;
  virtual void use_8k_deghosting() = 0;
  virtual std::vector<led_position> detect_faults() = 0;

  // These do nothing on a part without the feature.
  virtual void use_inaudible_pwm() = 0;
  virtual void reset_interface() = 0;

  void draw(const std::function<int(led_position)>& pwm_of) {
    for (const led_position led : leds()) {
      set_led(led, pwm_of(led));
    }
  }
};

// One for each chip. Throws text::input_error if any is not a matrix.
std::vector<std::unique_ptr<panel>> make_panels(simulation& sim);

// Waits for the panel's INTB, then reads why it fell.
is31::events wait_for_events(simulation& sim, panel& source, picoseconds timeout);

}  // namespace is31sim::demos
