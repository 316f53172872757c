// An IS31FL3733 with both address pins on GND: SW1 breathes by itself, and a dot runs along SW2.
// With no hardware: is31sim sketch Breathe.ino --lib <this library> --chip 3733@0x50 --for 2s
#include <is31sim_driver.h>

is31::wire_bus bus;
is31::is31fl3733 leds(bus, is31::is31fl3733::address(is31::strap::gnd, is31::strap::gnd));

uint8_t dot = 1;

void setup() {
  Wire.begin();
  Wire.setClock(400000);

  // Should a transfer fail here, the flush in loop() makes up for it.
  leds.begin(128);
  for (uint8_t cs = 1; cs <= leds.cs_count; ++cs) {
    leds.set_engine(1, cs, is31::engine::first);
  }
  leds.start_breathing(is31::breath(840, 210, 840, 420));
}

void loop() {
  leds.set_led(2, dot, 0);
  dot = dot % leds.cs_count + 1;
  leds.set_led(2, dot, is31::gamma_correct(200));
  leds.flush();
  delay(60);
}
