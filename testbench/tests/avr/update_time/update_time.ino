// Prints how long a whole picture takes on the real Wire, in microseconds, at each clock.
#include <Wire.h>

const uint8_t chip = 0x50;
uint8_t picture[192];

uint8_t put(uint8_t address, uint8_t value) {
  Wire.beginTransmission(chip);
  Wire.write(address);
  Wire.write(value);
  return Wire.endTransmission();
}

void selectPage(uint8_t page) {
  put(0xfe, 0xc5);
  put(0xfd, page);
}

// 222 bytes
void update() {
  selectPage(1);
  for (uint8_t row = 0; row < 12; ++row) {
    Wire.beginTransmission(chip);
    Wire.write(row * 16);
    Wire.write(picture + row * 16, 16);
    Wire.endTransmission();
  }
}

void setup() {
  Serial.begin(115200);
  Wire.begin();
  selectPage(0);
  put(0x00, 0xff);
  selectPage(3);
  put(0x00, 0x01);
  put(0x01, 0xff);
  const long clocks[] = {100000, 400000, 1000000};
  for (const long clock : clocks) {
    Wire.setClock(clock);
    ++picture[0];
    const unsigned long began = micros();
    update();
    Serial.println(micros() - began);
    delay(5);
  }
  Wire.setClock(400000);
}

// Keeps the bus busy.
void loop() {
  ++picture[0];
  update();
}
