// A bar that grows along SW1 of an IS31FL3733, whose SDB is on pin 4.
#include <Wire.h>

const uint8_t chip_address = 0x50;
const uint8_t sdb_pin = 4;

void setup() {
  Serial.begin(115200);
  pinMode(sdb_pin, OUTPUT);
  digitalWrite(sdb_pin, HIGH);
  Wire.begin();
  Wire.setClock(400000);

  select_page(3);
  write_register(0x00, 0x01);  // leave shutdown
  write_register(0x01, 128);   // global current
  write_register(0x0f, 0x07);  // pull resistors, against ghosting
  write_register(0x10, 0x07);
  select_page(0);
  write_register(0x00, 0xff);  // SW1's sixteen LEDs on
  write_register(0x01, 0xff);
  select_page(1);
}

void loop() {
  static uint8_t length = 0;
  if (length < 12) {
    write_register(length++, 192);
    Serial.println(String("bar: ") + length);
  }
  delay(100);
}

void select_page(uint8_t page) {
  write_register(0xfe, 0xc5);
  write_register(0xfd, page);
}

void write_register(uint8_t reg, uint8_t value) {
  Wire.beginTransmission(chip_address);
  Wire.write(reg);
  Wire.write(value);
  if (Wire.endTransmission() != 0) {
    Serial.println(F("the chip does not answer"));
  }
}
