// Prints how long the driver takes to flush a change of every LED, in microseconds, at each clock.
#include <is31sim_driver.h>

is31::wire_bus bus;
is31::PART leds(bus, ADDRESS);

void setup() {
  Serial.begin(115200);
  Wire.begin();
  leds.begin();
  const long clocks[] = {100000, 400000, 1000000};
  uint8_t pwm = 0;
  for (const long clock : clocks) {
    if (clock > FASTEST) {
      break;
    }
    leds.fill(++pwm);
    leds.flush();  // selects the page
    Wire.setClock(clock);
    leds.fill(++pwm);
    const unsigned long began = micros();
    leds.flush();
    Serial.println(micros() - began);
    Serial.flush();
  }
  exit(0);
}

void loop() {}
