// Firmware for measuring the driver. PART is its class; USE is 0 for no driver, 1 for set-up,
// draw and flush, and 2 for every call. OUTPUTS is defined for the 3235A. QUEUED queues the chip,
// and PANEL draws on a panel with a current limit.
#include "port.h"

volatile uint8_t data_register;
port_bus bus;
port_pin pin;

// Through these the compiler cannot tell which bus and pin the driver has.
is31::bus* volatile any_bus = &bus;
is31::output_pin* volatile any_pin = &pin;

#ifdef QUEUED
is31::background_bus background(*any_bus, 32);
is31::queued<is31::PART> leds(background, data_register, any_pin);
#elif USE > 0
is31::PART leds(*any_bus, data_register, any_pin);
#endif

#ifdef PANEL
IS31_PIXEL_TABLE(table) = {{0, 0, 0, {1, 1}, {2, 1}, {3, 1}}};
is31::panel_chip panel_chips[] = {{leds, 20000}};
is31::panel<1> screen(panel_chips, table);
#endif

#if USE == 2
static void use_the_rest() {
  leds.set_reset_wait(data_register);
  leds.restore();
  leds.fill(data_register);
  leds.sleep();
  leds.wake();
  leds.power_down();
  leds.power_up();
#ifdef OUTPUTS
  leds.switch_led(data_register, leds.led(data_register) != 0);
  leds.set_scale(data_register, is31::current_scale::half);
  leds.set_pwm_frequency(is31::output_pwm::khz_22);
  leds.set_blanked(data_register != 0);
  leds.preload();
#else
  leds.set_global_current(is31::gamma_correct(data_register));
  leds.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
  leds.set_deghost(is31::PART::pull_up::k8, is31::PART::pull_down::k8);
  leds.switch_led(data_register, data_register, leds.led(data_register, data_register) != 0);
  leds.set_engine(data_register, data_register, is31::engine::first);
  leds.start_breathing(leds.nearest_breath(is31::breath(data_register, 0, 840, 210)));
  leds.stop_breathing();
  leds.enable_interrupts(data_register);
  leds.reset_interface(*any_pin);

  is31::events happened;
  is31::PART::faults found;
  leds.read_events(happened);
  leds.detect_faults(found);
  data_register = found.any() && found.is_open(data_register, 1) && happened.open_led();

  is31::matrix_chip* const chips[] = {&leds};
  is31::sync_group group(chips);
  group.begin();
  group.flush();
  group.restore();
#endif
}
#endif

int main() {
  any_bus->delay_us(0);
  any_pin->set(true);
#if USE > 0
  leds.begin();
#ifdef OUTPUTS
  leds.set_led(data_register, data_register);
#else
  leds.set_led(data_register, data_register, data_register);
#endif
  leds.flush();
#endif
#ifdef QUEUED
  background.poll(data_register);
#endif
#ifdef PANEL
  data_register = static_cast<uint8_t>(screen.limit_current(500));
  screen.set_pixel(data_register, data_register, {data_register, 0, 0});
  data_register = static_cast<uint8_t>(screen.flush());
#endif
#if USE == 2
  use_the_rest();
#endif
  return 0;
}
