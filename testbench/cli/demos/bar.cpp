#include <is31sim/driver.h>

#include <algorithm>

#include "testbench/cli/demos/programs.h"
#include "testbench/cli/demos/wiring.h"
#include "testbench/session/simulated_bus.h"
#include "testbench/support/text/errors.h"

namespace is31sim::demos {
namespace {

constexpr int bar_length = is31::is31fl3235a::output_count;

// The last few outputs of the bar fade out.
void draw_bar(is31::is31fl3235a& leds, const chip_spec& chip, int length) {
  for (int output = 1; output <= bar_length; ++output) {
    const int brightness = std::clamp((length + 1 - output) * 51, 0, 255);
    leds.set_led(output, is_fitted(chip, output - 1) ? is31::gamma_correct(brightness) : 0);
  }
  resync(leds, leds.flush());
}

void run_bar(simulation& sim, int chip) {
  using namespace std::chrono_literals;
  const chip_spec& spec = sim.board().chips[chip];
  simulated_bus bus(sim);
  simulated_pin sdb(sim, chip, chip_pin::sdb);
  is31::is31fl3235a leds(bus, spec.address, &sdb);

  resync(leds, leds.begin());
  resync(leds, leds.set_pwm_frequency(is31::output_pwm::khz_22));
  for (int output = 1; output <= bar_length; ++output) {
    leds.set_scale(output, static_cast<is31::current_scale>((output - 1) * 4 / bar_length));
  }
  for (int length = 2; length <= bar_length; length += 2) {
    draw_bar(leds, spec, length);
    sim.run_for(8ms);
  }

  resync(leds, leds.set_blanked(true));
  sim.run_for(5ms);
  resync(leds, leds.sleep());
  sim.run_for(5ms);
  resync(leds, leds.power_down());
  sim.run_for(5ms);
  resync(leds, leds.power_up());
  resync(leds, leds.wake());
  resync(leds, leds.set_blanked(false));
  sim.run_for(10ms);
}

}  // namespace

void fill_bar(simulation& sim) {
  const std::vector<chip_spec>& chips = sim.board().chips;
  for (const chip_spec& chip : chips) {
    if (chip.id != part::is31fl3235a) {
      throw text::input_error("this demo needs IS31FL3235A chips, and " + chip.name +
                              " is a matrix; every other demo runs on that");
    }
  }
  for (std::size_t chip = 0; chip < chips.size(); ++chip) {
    run_bar(sim, static_cast<int>(chip));
  }
}

}  // namespace is31sim::demos
