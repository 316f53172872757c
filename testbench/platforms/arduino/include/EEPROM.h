// An EEPROM that is erased on every new board.
#pragma once

#include <Arduino.h>

class EEPROMClass {
 public:
  bool begin(size_t /*size*/ = 0) { return true; }
  bool commit() { return true; }
  void end() {}
  uint16_t length() const { return 4096; }

  uint8_t& operator[](int address);
  uint8_t read(int address) { return (*this)[address]; }
  void write(int address, uint8_t value) { (*this)[address] = value; }
  void update(int address, uint8_t value) { write(address, value); }

  template <typename Value>
  Value& get(int address, Value& value) {
    for (size_t at = 0; at < sizeof value; ++at) {
      reinterpret_cast<uint8_t*>(&value)[at] = read(address + at);
    }
    return value;
  }

  template <typename Value>
  const Value& put(int address, const Value& value) {
    for (size_t at = 0; at < sizeof value; ++at) {
      write(address + at, reinterpret_cast<const uint8_t*>(&value)[at]);
    }
    return value;
  }
};

extern EEPROMClass EEPROM;
