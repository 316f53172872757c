// 16 x 4 RGB pixels on an IS31FL3733, within 150 mA, from a loop that never waits for a whole
// frame. With no hardware:
//   is31sim sketch Rainbow.ino --lib <this library> --chip 3733@0x50 --budget 150mA --for 2s
#include <is31sim_driver.h>

// Each row of pixels takes three SW lines, and each column a CS line.
is31::pixel wiring(uint16_t index) {
  const uint8_t x = index % 16, y = index / 16;
  const uint8_t cs = x + 1, red = 3 * y + 1, green = red + 1, blue = red + 2;
  return {x, y, 0, {red, cs}, {green, cs}, {blue, cs}};
}

is31::wire_bus wire;
is31::background_bus bus(wire, 17);
is31::queued<is31::is31fl3733> leds(bus, 0x50);
is31::panel_chip chips[] = {{leds, 20000}};
is31::panel<64> screen(chips, wiring);

is31::rgb colour_of(uint8_t hue) {
  const uint8_t rising = hue % 86 * 3, falling = 255 - rising;
  if (hue < 86) {
    return {falling, rising, 0};
  }
  return hue < 172 ? is31::rgb{0, falling, rising} : is31::rgb{rising, 0, falling};
}

void setup() {
  Serial.begin(115200);
  Wire.begin();
  Wire.setClock(400000);
  if (screen.limit_current(150) != is31::status::ok) {
    Serial.println("The chip alone needs more than the budget.");
  }
  screen.set_pixels_per_flush(8);
  // This only fills the queue; the loop does the rest.
  leds.begin();
}

uint8_t phase = 0;
uint32_t drawn_at = 0;

void loop() {
  bus.poll(millis());
  if (screen.flush() == is31::status::ok && millis() - drawn_at >= 20) {
    drawn_at = millis();
    ++phase;
    for (uint8_t y = 0; y < 4; ++y) {
      for (uint8_t x = 0; x < 16; ++x) {
        screen.set_pixel(x, y, colour_of(phase + 12 * x + 8 * y));
      }
    }
  }
}
