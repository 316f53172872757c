// The demos of things going wrong. They play the board's part too, and cause the faults.
#include <algorithm>

#include "testbench/cli/demos/panel.h"
#include "testbench/cli/demos/programs.h"

namespace is31sim::demos {
namespace {

using namespace std::chrono_literals;

void break_led(simulation& sim, const panel& target, led_position led, led_fault fault) {
  const int number = (led.sw - 1) * target.cs_count() + led.cs - 1;
  sim.apply(stimuli::break_led{target.index(), number, fault});
}

void draw_cross_hairs(panel& target, const std::vector<led_position>& marks) {
  target.draw([&](led_position led) {
    const bool in_line = std::any_of(marks.begin(), marks.end(), [&](led_position mark) {
      return (mark.sw == led.sw) != (mark.cs == led.cs);
    });
    return in_line ? 200 : 4;
  });
  resync(target.driver(), target.driver().flush());
}

void draw_rings(panel& target, int innermost) {
  target.draw([&](led_position led) {
    const int ring =
        std::min({led.sw, led.cs, target.sw_count() + 1 - led.sw, target.cs_count() + 1 - led.cs});
    return ring <= innermost && ring % 2 == 1 ? 255 / ring : 0;
  });
}

void shut_down_both_ways(simulation& sim, is31::matrix_chip& driver) {
  resync(driver, driver.sleep());
  sim.run_for(10ms);
  resync(driver, driver.wake());
  sim.run_for(10ms);
  resync(driver, driver.power_down());
  sim.run_for(10ms);
  resync(driver, driver.power_up());
  sim.run_for(10ms);
}

}  // namespace

void find_faults(simulation& sim) {
  for (const auto& each : make_panels(sim)) {
    resync(each->driver(), each->driver().begin(128));
    resync(each->driver(), each->driver().enable_interrupts(
                               is31::on_open_led | is31::on_shorted_led | is31::release_after_8ms));
    draw_cross_hairs(*each, {});
    sim.run_for(10ms);

    break_led(sim, *each, {2, 3}, led_fault::open);
    break_led(sim, *each, {each->sw_count() - 1, each->cs_count() - 2}, led_fault::shorted);
    draw_cross_hairs(*each, each->detect_faults());
    sim.run_for(20ms);
  }
}

void shut_down_and_recover(simulation& sim) {
  for (const auto& each : make_panels(sim)) {
    is31::matrix_chip& driver = each->driver();
    resync(driver, driver.begin(128));
    draw_rings(*each, 1);
    resync(driver, driver.flush());
    sim.run_for(10ms);
    shut_down_both_ways(sim, driver);

    draw_rings(*each, 5);
    sim.apply(stimuli::lose_byte{6});  // the page number
    if (driver.flush() != is31::status::ok) {
      each->reset_interface();
      resync(driver, driver.flush());
    }
    sim.run_for(10ms);

    sim.apply(stimuli::power_cycle{each->index()});
    sim.run_for(10ms);
    resync(driver, driver.restore());
    sim.run_for(10ms);
  }
}

}  // namespace is31sim::demos
