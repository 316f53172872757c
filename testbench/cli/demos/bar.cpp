#include <is31sim/driver.h>

#include <algorithm>
#include <type_traits>

#include "testbench/cli/demos/programs.h"
#include "testbench/cli/demos/wiring.h"
#include "testbench/session/simulated_bus.h"

namespace is31sim::demos {
namespace {

// The last few outputs of the bar fade out.
template <typename Driver>
void draw_bar(Driver& leds, const chip_spec& chip, int length) {
  constexpr int bar_length = Driver::output_count;
  for (int output = 1; output <= bar_length; ++output) {
    const int brightness = std::clamp((length + 1 - output) * 51, 0, 255);
    leds.set_led(output, is_fitted(chip, output - 1) ? is31::gamma_correct(brightness) : 0);
  }
  resync(leds, leds.flush());
}

template <typename Driver>
void run_bar(simulation& sim, int chip) {
  constexpr int bar_length = Driver::output_count;
  using namespace std::chrono_literals;
  const chip_spec& spec = sim.board().chips[chip];
  simulated_bus bus(sim);
  simulated_pin sdb(sim, chip, chip_pin::sdb);
  Driver leds(bus, spec.address, &sdb);

  resync(leds, leds.begin());
  if constexpr (!std::is_same_v<Driver, is31::is31fl3236>) {
    resync(leds, leds.set_pwm_frequency(is31::output_pwm::khz_22));
  }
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
  run_on_each(sim, part::is31fl3235a, [](simulation& board, int chip) {
    switch (board.board().chips[chip].id) {
      case part::is31fl3236:
        return run_bar<is31::is31fl3236>(board, chip);
      case part::is31fl3236a:
        return run_bar<is31::is31fl3236a>(board, chip);
      default:
        return run_bar<is31::is31fl3235a>(board, chip);
    }
  });
}

}  // namespace is31sim::demos
