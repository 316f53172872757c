// A rainbow that washes out to white on the board of examples/keyboard, and so draws more than USB
// can supply. From the project's folder:
//   is31sim sketch examples/arduino/key_wave --lib driver --board examples/keyboard/keyboard.toml
#include <is31sim_driver.h>

is31::wire_bus bus(Wire);
is31::is31fl3733b upper(bus, 0x50), lower(bus, 0x53);
is31::matrix_chip* const chips[] = {&upper, &lower};
is31::sync_group group(chips);

const uint8_t keys_in_row[] = {15, 15, 14, 14, 10};
const float period_ms = 3000;

// From 0 up to 1 and back, once in each turn.
float wave(float turns) { return (1 - cos(TWO_PI * turns)) / 2; }

void setup() {
  Wire.begin();
  Wire.setClock(1000000);
  group.begin();
  upper.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
  lower.set_pwm_frequency(is31::matrix_pwm::khz_26_7);
}

void loop() {
  const float turns = millis() / period_ms;
  const float white = 0.85 * pow(wave(turns), 3);
  for (uint8_t row = 0; row < 5; ++row) {
    is31::is31fl3733b& chip = row < 3 ? upper : lower;
    for (uint8_t key = 0; key < keys_in_row[row]; ++key) {
      for (uint8_t colour = 0; colour < 3; ++colour) {
        const float level = pow(wave(turns - float(key) / keys_in_row[row] + colour / 3.0), 3);
        chip.set_led(row % 3 * 3 + colour + 1, key + 1, 255 * (white + (1 - white) * level));
      }
    }
  }
  group.flush();
  delay(30);
}
