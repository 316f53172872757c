#include <is31sim/driver.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "testbench/cli/demos/programs.h"
#include "testbench/cli/demos/wiring.h"
#include "testbench/session/simulated_bus.h"

namespace is31sim::demos {
namespace {

using frame_driver = is31::is31fl3731;

// A diamond of this radius, with a soft edge.
void draw_ring(frame_driver& leds, const chip_spec& chip, int radius) {
  for (int led = 0; led < frame_driver::row_count * frame_driver::column_count; ++led) {
    const int row = led / frame_driver::column_count + 1;
    const int column = led % frame_driver::column_count + 1;
    const int away = std::abs(std::abs(row - 5) + std::abs(column - 8) - radius);
    leds.set_led(row, column, is_fitted(chip, led) ? std::max(200 - 160 * away, 0) : 0);
  }
}

void run_movie(simulation& sim, int chip) {
  using namespace std::chrono_literals;
  const chip_spec& spec = sim.board().chips[chip];
  simulated_bus bus(sim);
  simulated_pin sdb(sim, chip, chip_pin::sdb);
  frame_driver leds(bus, spec.address, &sdb);

  std::array<std::uint8_t, frame_driver::fitted_bytes> fitted{};
  for (int led = 0; led < frame_driver::row_count * frame_driver::column_count; ++led) {
    fitted[led / 8] |= is_fitted(spec, led) ? 1U << led % 8 : 0;
  }
  resync(leds, leds.begin(fitted.data()));
  for (int frame = 1; frame <= 4; ++frame) {
    if (leds.draw_to(frame) != is31::status::ok) {
      leds.draw_to(frame);
    }
    draw_ring(leds, spec, frame);
  }
  leds.set_blinking(5, 4, true);

  // Three frames twice, and the chip rests on the fourth.
  resync(leds, leds.play(1, 3, 33, 2));
  sim.run_until([&] { return !sim.chips()[chip]->status().intb; }, sim.now() + 1s);
  frame_driver::play_state state;
  resync(leds, leds.read_state(state));
  resync(leds, leds.show(4));
  resync(leds, leds.set_blink_period(270));
  sim.run_for(300ms);
}

}  // namespace

void play_movie(simulation& sim) { run_on_each(sim, part::is31fl3731, run_movie); }

}  // namespace is31sim::demos
