#include "testbench/tests/driver/programs.h"

#include "testbench/cli/demos/wiring.h"

namespace is31sim::tests {
namespace {

using namespace std::chrono_literals;

template <typename Driver>
auto repairing(Driver& driver, const status_check& needs_flush) {
  return [&](is31::status result) {
    if (needs_flush(result)) {
      needs_flush(driver.flush());
    }
  };
}

template <typename Part>
void use_matrix(simulation& sim, is31::bus& bus, const status_check& check) {
  demos::simulated_pin sdb(sim, 0, chip_pin::sdb);
  is31::matrix<Part> leds(bus, 0x50, &sdb);
  const auto call = repairing(leds, check);

  sdb.set(false);
  call(leds.begin(200));
  call(leds.set_deghost(Part::pull_up::k8, Part::pull_down::k16));
  leds.fill(20);
  leds.switch_led(2, 2, false);
  leds.set_led(2, 2, 0);
  call(leds.flush());

  call(leds.enable_interrupts(is31::on_open_led | is31::on_breath_end));
  sim.apply(stimuli::break_led{0, 3, led_fault::open});
  typename is31::matrix<Part>::faults found;
  call(leds.detect_faults(found));
  is31::events happened;
  call(leds.read_events(happened));

  is31::breath program(210, 0, 210, 0, 1);
  program.ends_lit = true;
  leds.set_engine(1, 1, is31::engine::first);
  call(leds.start_breathing(program));
  call(leds.stop_breathing());
  if constexpr (Part::has_pwm_frequency) {
    call(leds.set_pwm_frequency(is31::matrix_pwm::khz_26_7));
  }
  leds.set_engine(6, 8, is31::engine::second);
  call(leds.start_breathing(program, program));

  call(leds.sleep());
  call(leds.wake());
  call(leds.power_down());
  call(leds.power_up());
  call(leds.set_global_current(255));
  leds.fill(0);
  leds.set_led(3, 5, 181);
  call(leds.flush());
  call(leds.read_events(happened));
  call(leds.flush());
  sim.run_for(1s);
}

void use_outputs(simulation& sim, is31::bus& bus, const status_check& check) {
  demos::simulated_pin sdb(sim, 0, chip_pin::sdb);
  is31::is31fl3235a leds(bus, 0x3c, &sdb);
  const auto call = repairing(leds, check);

  sdb.set(false);
  call(leds.begin());
  call(leds.set_pwm_frequency(is31::output_pwm::khz_22));
  leds.fill(128);
  call(leds.preload());
  leds.set_scale(4, is31::current_scale::third);
  call(leds.flush());
  call(leds.set_blanked(true));
  call(leds.sleep());
  call(leds.power_down());
  call(leds.power_up());
  call(leds.wake());
  call(leds.set_blanked(false));
  sim.apply(stimuli::power_cycle{0});
  call(leds.restore());
  call(leds.flush());
  sim.run_for(10ms);
}

void use_group(simulation& sim, is31::bus& bus, const status_check& check) {
  is31::is31fl3733b master(bus, 0x50);
  is31::is31fl3737 middle(bus, 0x55);
  is31::is32fl3738 last(bus, 0x5a);
  is31::matrix_chip* const chips[] = {&master, &middle, &last};
  is31::sync_group group(chips);
  const auto call = repairing(group, check);

  call(group.begin());
  master.set_led(1, 1, 255);
  middle.set_led(1, 1, 255);
  last.set_engine(1, 1, is31::engine::first);
  call(group.flush());
  is31::breath program(210, 0, 210, 0, 1);
  program.ends_lit = true;
  call(last.start_breathing(program));
  call(group.sleep());
  sim.run_for(200ms);
  call(group.wake());

  sim.apply(stimuli::power_cycle{2});
  call(group.restore());
  call(group.flush());
  sim.run_for(1s);
}

}  // namespace

const std::vector<test_program>& test_programs() {
  using namespace is31::detail;
  static const std::vector<test_program> all = {
      {"IS31FL3733", {{part::is31fl3733, 0x50}}, use_matrix<part_3733>},
      {"IS31FL3733B", {{part::is31fl3733b, 0x50}}, use_matrix<part_3733b>},
      {"IS31FL3737", {{part::is31fl3737, 0x50}}, use_matrix<part_3737>},
      {"IS31FL3737B", {{part::is31fl3737b, 0x50}}, use_matrix<part_3737b>},
      {"IS32FL3738", {{part::is32fl3738, 0x50}}, use_matrix<part_3738>},
      {"IS31FL3235A", {{part::is31fl3235a, 0x3c}}, use_outputs},
      {"SyncGroup",
       {{part::is31fl3733b, 0x50}, {part::is31fl3737, 0x55}, {part::is32fl3738, 0x5a}},
       use_group},
  };
  return all;
}

}  // namespace is31sim::tests
