#include <Wire.h>

void setup() {
  Wire.setSDA(2);
  Wire.setSCL(3);
  Wire.begin();
  const uint8_t writes[][2] = {{0x00, 1}, {0x05, 128}, {0x2a, 1}, {0x25, 0}};
  for (const auto& write : writes) {
    Wire.beginTransmission(0x3c);
    Wire.write(write, 2);
    Wire.endTransmission();
  }
}

void loop() {}
