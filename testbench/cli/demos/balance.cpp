// White balance, by the means of two different parts.
#include <is31sim/driver.h>

#include <array>

#include "testbench/cli/demos/programs.h"
#include "testbench/cli/demos/wiring.h"
#include "testbench/session/simulated_bus.h"

namespace is31sim::demos {
namespace {

using namespace std::chrono_literals;

constexpr std::array<std::uint8_t, 3> colour_shares{255, 160, 110};  // red, green and blue

// A ramp along each row that is scanned, but for the LEDs that a detection finds faulty.
template <typename Driver>
void draw_ramps(Driver& leds, const chip_spec& chip, int rows, int columns) {
  typename Driver::faults found;
  if (leds.detect_faults(found) != is31::status::ok) {
    leds.detect_faults(found);
  }
  for (int led = 0; led < rows * columns; ++led) {
    const int row = led / columns + 1;
    const int column = led % columns + 1;
    if (is_fitted(chip, led) && !found.is_open(row, column) && !found.is_shorted(row, column)) {
      leds.set_led(row, column, is31::gamma_correct(255 * column / columns));
    }
  }
  resync(leds, leds.flush());
}

void run_scaled(simulation& sim, int chip) {
  using driver = is31::is31fl3741;
  constexpr int rows = 6;
  const chip_spec& spec = sim.board().chips[chip];
  simulated_bus bus(sim);
  simulated_pin sdb(sim, chip, chip_pin::sdb);
  driver leds(bus, spec.address, &sdb);

  resync(leds, leds.begin(128));
  resync(leds, leds.set_rows(rows));
  for (int sw = 1; sw <= rows; ++sw) {
    for (int cs = 1; cs <= driver::cs_count; ++cs) {
      leds.set_scale(sw, cs, colour_shares[(cs - 1) % 3]);
    }
  }
  draw_ramps(leds, spec, rows, driver::cs_count);
  sim.run_for(10ms);
}

void run_tuned(simulation& sim, int chip) {
  using driver = is31::snled27351;
  constexpr int rows = 9;
  const chip_spec& spec = sim.board().chips[chip];
  simulated_bus bus(sim);
  simulated_pin sdb(sim, chip, chip_pin::sdb);
  driver leds(bus, spec.address, &sdb);

  resync(leds, leds.begin());
  resync(leds, leds.set_rows(rows));
  for (int cb = 1; cb <= rows; ++cb) {
    leds.set_row_current(cb, colour_shares[(cb - 1) % 3]);
  }
  draw_ramps(leds, spec, rows, driver::ca_count);
  sim.run_for(5ms);
  resync(leds, leds.sleep_deeply());
  sim.run_for(5ms);
  resync(leds, leds.wake());
  sim.run_for(5ms);
}

}  // namespace

void balance_by_scaling(simulation& sim) { run_on_each(sim, part::is31fl3741, run_scaled); }
void balance_by_rows(simulation& sim) { run_on_each(sim, part::snled27351, run_tuned); }

}  // namespace is31sim::demos
